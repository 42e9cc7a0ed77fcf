// A note that the page takes goes into a receipt, so the Java verifiers must take it too.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LogKey } from '../../main/resources/web/lib/log-key.js';
import { Forger } from './forger.js';

const forger = new Forger('room');
const key = await LogKey.parse(forger.key);
const note = (size, extension = '') =>
  forger.note(`room\n${size}\n${Buffer.alloc(32).toString('base64')}\n${extension}`);
const cosigned = (name, bytes = 68) => `— ${name} ${Buffer.alloc(bytes).toString('base64')}\n`;

test('extension lines and sixteen large signatures of others are ignored', async () => {
  const others = cosigned('room', 5_000).repeat(16);
  assert.equal((await key.open(note(7, 'more\n') + others)).size, 7n);
});

for (const [title, bad] of Object.entries({
  'a size with a leading zero': note('07'),
  'a size beyond 63 bits': note(2n ** 63n),
  'an empty extension line': note(7, '\nmore\n'),
  'a control character': note(7, 'a\tb\n'),
  'a Unicode space in a signer’s name': note(7) + cosigned('a\u0085b'),
  'a note over 128 KiB': note(7, `${'x'.repeat(128 * 1024)}\n`),
  'no final newline': note(7).slice(0, -1),
})) {
  test(`refuses ${title}`, () => assert.rejects(key.open(bad), { kind: 'BAD_SIGNATURE' }));
}
