// A seed serves one commit entry, whatever the browser's storage does.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Seeds } from '../../main/resources/web/lib/seeds.js';
import { newMemory } from './player.js';

test('a tab that has not yet seen a binding cannot undo it', async () => {
  const [shared, lagging] = [newMemory(), newMemory()];
  const both = (getItem) => ({
    getItem,
    setItem: (key, value) => [shared, lagging].forEach((memory) => memory.setItem(key, value)),
    removeItem: (key) => [shared, lagging].forEach((memory) => memory.removeItem(key)),
  });
  const hash = await new Seeds(both(shared.getItem), 's').fresh();
  const first = new Seeds(shared, 's');
  assert.ok(first.bind(hash, 'one'));
  await new Seeds(both(lagging.getItem), 's').fresh();
  assert.throws(() => first.bind(hash, 'two'), { kind: 'SEED_ASKED_TWICE' });
});

test('a binding that a full storage drops leaves no seed for the next page', async () => {
  const memory = newMemory();
  const hash = await new Seeds(memory, 's').fresh();
  assert.ok(new Seeds({ ...memory, setItem() {} }, 's').bind(hash, 'one'));
  assert.equal(new Seeds(memory, 's').bind(hash, 'two'), undefined);
});

test('only the last 32 seeds are kept', async () => {
  const seeds = new Seeds(newMemory(), 's');
  const hashes = [];
  for (let i = 0; i < 33; i++) hashes.push(await seeds.fresh());
  assert.equal(seeds.bind(hashes[0], 'one'), undefined);
  assert.ok(seeds.bind(hashes[1], 'one'));
});
