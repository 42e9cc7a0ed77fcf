import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromHex, toHex } from '../../main/resources/web/lib/bytes.js';
import { codec } from './schema.js';

test('64-bit numbers keep every bit', () => {
  assert.equal(toHex(codec.encode('Wallet', { balance: 2n ** 53n + 1n })), '088180808080808010');
  for (const balance of [0n, -1n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)]) {
    assert.equal(codec.decode('Wallet', codec.encode('Wallet', { balance })).balance, balance);
  }
});

test('the two of clubs is not an absent card', () => {
  assert.equal(codec.decode('WireCard', codec.encode('WireCard', { card: 0 })).card, 0);
  assert.equal(codec.decode('WireCard', fromHex('')).card, undefined);
});

test('packed enums are read by name', () => {
  assert.deepEqual(codec.decode('Turn', fromHex('1a020104')).allowed, ['FOLD', 'RAISE']);
});

test('what is unknown is skipped on the wire, and refused in an entry', () => {
  assert.equal(codec.decode('Wallet', fromHex('1201ff0805')).balance, 5n);
  assert.throws(
    () => codec.decode('Wallet', fromHex('1201ff0805'), { strict: true }),
    /unknown field/,
  );
  assert.throws(() => codec.decode('Wallet', fromHex('08040805'), { strict: true }), /twice/);
  assert.throws(() => codec.decode('Rules', fromHex('0863'), { strict: true }), /unknown value/);
});

test('a message that is cut short is refused', () => {
  assert.throws(() => codec.decode('Wallet', fromHex('0880')), /cut short/);
  assert.throws(() => codec.decode('Said', fromHex('0a0561')));
});

test('a padded tag or length ends where it does for any other parser', () => {
  // Both are padded to six bytes, after which protobuf.js would skip four more.
  const padded = (hex) => codec.decode('Said', fromHex(hex), { strict: true });
  assert.equal(padded('8a8080808000' + '0461626364').table, 'abcd');
  assert.equal(padded('0a' + '848080808000' + '61626364').table, 'abcd');
  assert.throws(() => padded('8a8080801000'), /unknown field/);
});
