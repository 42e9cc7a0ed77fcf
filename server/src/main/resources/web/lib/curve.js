// As much of Ed25519's curve (RFC 8032, 5.1) as it takes to vet a public key. WebCrypto need not do
// that, and anyone can sign under a key of small order.

/** @typedef {[bigint, bigint, bigint]} Point x, y and z, projective */

const P = 2n ** 255n - 19n;
const ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;

/** @param {bigint} n */
const mod = (n) => ((n % P) + P) % P;

/** @param {bigint} base @param {bigint} exponent */
const power = (base, exponent) =>
  [...exponent.toString(2)].reduce((n, bit) => mod(n * n * (bit === '1' ? base : 1n)), 1n);

const D = mod(-121665n * power(121666n, P - 2n));
const ROOT_OF_MINUS_ONE = power(2n, (P - 1n) / 4n);

/** Holds for a doubling too. @param {Point} p @param {Point} q @returns {Point} */
function add([x1, y1, z1], [x2, y2, z2]) {
  const z = mod(z1 * z2);
  const product = mod(D * x1 * x2 * y1 * y2);
  const [below, above] = [z * z - product, z * z + product];
  return [
    mod(z * below * (x1 * y2 + y1 * x2)),
    mod(z * above * (y1 * y2 + x1 * x2)),
    mod(below * above),
  ];
}

/**
 * Whether 32 bytes spell a point of the group's prime order, in the one canonical way.
 * @param {Uint8Array} key
 */
export function hasPrimeOrder(key) {
  // The top bit chooses between x and -x, which have the same order.
  const y = key.reduceRight((n, byte) => (n << 8n) | BigInt(byte), 0n) % 2n ** 255n;
  const square = mod((y * y - 1n) * power(D * y * y + 1n, P - 2n));
  const guess = power(square, (P + 3n) / 8n);
  const x = [guess, mod(guess * ROOT_OF_MINUS_ONE)].find((root) => mod(root * root) === square);
  if (y >= P || !x) return false;
  /** @type {Point} */
  let multiple = [0n, 1n, 1n];
  for (const bit of ORDER.toString(2)) {
    multiple = add(multiple, multiple);
    if (bit === '1') multiple = add(multiple, [x, y, 1n]);
  }
  return multiple[0] === 0n && multiple[1] === multiple[2];
}
