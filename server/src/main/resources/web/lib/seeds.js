import { fromHex, toHex } from './bytes.js';
import { seedHash } from './deal.js';
import { demand } from './violation.js';

/** @typedef {{hash: string, seed: string, entry?: string}} Saved `entry` is a commit's leaf hash */

const KEPT = 32;

/**
 * One player's seeds at one table. Several may be on offer at once, since a commit can cross a new
 * hash on the wire. Each is read from the memory afresh, so a reload or a second tab cannot reveal
 * a seed to a second commit entry.
 */
export class Seeds {
  #memory;
  #slot;

  /** @param {import('./log-watch.js').Memory} memory @param {string} slot */
  constructor(memory, slot) {
    this.#memory = memory;
    this.#slot = slot;
  }

  /** Makes and saves a seed, and returns its hash. */
  async fresh() {
    const seed = crypto.getRandomValues(new Uint8Array(32));
    const hash = await seedHash(seed);
    this.#save([...this.#load(), { hash: toHex(hash), seed: toHex(seed) }]);
    return hash;
  }

  /**
   * Binds the seed with this hash to a commit entry for good, and returns it. Returns undefined if
   * the seed is not here.
   * @param {Uint8Array} hash
   * @param {string} entry the commit's leaf hash
   */
  bind(hash, entry) {
    const all = this.#load();
    const saved = all.find((other) => other.hash === toHex(hash));
    if (!saved) return undefined;
    saved.entry ??= entry;
    demand(
      saved.entry === entry,
      'SEED_ASKED_TWICE',
      'The house wants a seed of yours that it has already seen, for a new draw.',
    );
    this.#save(all);
    return fromHex(saved.seed);
  }

  /** @returns {Saved[]} */
  #load() {
    return JSON.parse(this.#memory.getItem(this.#slot) ?? '[]');
  }

  /** @param {Saved[]} all */
  #save(all) {
    this.#memory.setItem(this.#slot, JSON.stringify(all.slice(-KEPT)));
  }
}
