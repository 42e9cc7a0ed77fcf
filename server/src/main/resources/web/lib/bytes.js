// Byte strings and SHA-256, from WebCrypto.

/** @param {string} text */
export const utf8 = (text) => new TextEncoder().encode(text);

/** @param {Uint8Array} bytes */
export const toHex = (bytes) => Array.from(bytes, (b) => b.toString(16).padStart(2, '0')).join('');

/** @param {string} hex */
export const fromHex = (hex) => Uint8Array.from(hex.match(/../g) ?? [], (b) => parseInt(b, 16));

/** @param {ArrayLike<number>} a @param {ArrayLike<number>} b */
export const equal = (a, b) => a.length === b.length && Array.from(a).every((x, i) => x === b[i]);

/** Joins byte strings and UTF-8 text. @param {(Uint8Array | number[] | string)[]} parts */
export function join(...parts) {
  return Uint8Array.from(
    parts.flatMap((part) => [...(typeof part === 'string' ? utf8(part) : part)]),
  );
}

/** @param {bigint} value @param {number} length */
export const bigEndian = (value, length) => fromHex(value.toString(16).padStart(2 * length, '0'));

/** @param {(Uint8Array | number[] | string)[]} parts */
export async function sha256(...parts) {
  return new Uint8Array(await crypto.subtle.digest('SHA-256', join(...parts)));
}
