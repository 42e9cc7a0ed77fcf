// The room's public key, and the C2SP signed notes that carry its checkpoints.
import { equal, sha256, toHex, utf8 } from './bytes.js';
import { hasPrimeOrder } from './curve.js';
import { demand } from './violation.js';

/** @typedef {{note: string, origin: string, size: bigint, root: Uint8Array}} Checkpoint */

const ED25519 = 1;
const BAD = 'BAD_SIGNATURE';
// The limits of the Java verifiers, which must take every note that goes into a receipt.
const MAX_NOTE_CHARS = 128 * 1024;
const MAX_SIGNATURES = 100;
const MAX_SIZE = 2n ** 63n - 1n;

/** Whether WebCrypto is here, with Ed25519. Browsers offer it only over HTTPS and on localhost. */
export async function canVerify() {
  try {
    await crypto.subtle.generateKey('Ed25519', false, ['sign', 'verify']);
    return true;
  } catch {
    return false;
  }
}

export class LogKey {
  #id;
  #key;

  /** Reads `name+keyid+base64`. @param {string} text */
  static async parse(text) {
    const [, name, id, encoded] =
      /^([^+\p{White_Space}]+)\+([0-9a-f]{8})\+(\S+)$/u.exec(text) ?? [];
    const typed = fromBase64(encoded ?? '');
    demand(
      typed?.length === 33 && typed[0] === ED25519 && hasPrimeOrder(typed.slice(1)),
      BAD,
      'The log key is not an Ed25519 verifier key.',
    );
    const hash = (await sha256(`${name}\n`, typed)).slice(0, 4);
    demand(toHex(hash) === id, BAD, 'The id in the log key does not match the rest of it.');
    const key = await crypto.subtle.importKey('raw', typed.slice(1), 'Ed25519', false, ['verify']);
    return new LogKey(text, name, hash, key);
  }

  /** @param {string} text @param {string} name @param {Uint8Array} id @param {CryptoKey} key */
  constructor(text, name, id, key) {
    this.text = text;
    this.name = name;
    this.#id = id;
    this.#key = key;
  }

  /**
   * Returns the checkpoint in a note that this key has signed. Other keys' signatures are ignored.
   * @param {string} note
   * @returns {Promise<Checkpoint>}
   */
  async open(note) {
    demand(note.length <= MAX_NOTE_CHARS, BAD, 'The checkpoint is too long.');
    const blank = note.lastIndexOf('\n\n');
    const lines = note.slice(blank + 2, -1).split('\n');
    const plain = [...note].every((c) => c >= ' ' || c === '\n');
    demand(
      blank > 0 && note.endsWith('\n') && plain && lines.length <= MAX_SIGNATURES,
      BAD,
      'The checkpoint is not a signed note.',
    );
    const text = note.slice(0, blank + 1);
    let signed = false;
    for (const line of lines) {
      const [, name, encoded] = /^— ([^+\p{White_Space}]+) (\S+)$/u.exec(line) ?? [];
      const signature = fromBase64(encoded ?? '');
      demand(signature && signature.length > 4, BAD, 'The checkpoint has a malformed signature.');
      if (name === this.name && equal(signature.slice(0, 4), this.#id)) {
        signed = await crypto.subtle.verify('Ed25519', this.#key, signature.slice(4), utf8(text));
        demand(signed, BAD, 'The signature on the checkpoint is wrong.');
      }
    }
    demand(signed, BAD, 'The checkpoint is not signed by the pinned key.');
    const [origin, size, encodedRoot] = text.split('\n');
    const root = fromBase64(encodedRoot ?? '');
    demand(
      origin &&
        /^(0|[1-9]\d{0,18})$/.test(size) &&
        BigInt(size) <= MAX_SIZE &&
        root?.length === 32 &&
        !text.includes('\n\n'),
      BAD,
      'The signed text is not a checkpoint.',
    );
    return { note, origin, size: BigInt(size), root };
  }
}

/** Returns null for anything but the one canonical spelling. @param {string} text */
function fromBase64(text) {
  try {
    const binary = atob(text);
    return btoa(binary) === text ? Uint8Array.from(binary, (c) => c.charCodeAt(0)) : null;
  } catch {
    return null;
  }
}
