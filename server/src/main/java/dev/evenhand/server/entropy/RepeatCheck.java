package dev.evenhand.server.entropy;

import org.jspecify.annotations.Nullable;

/**
 * Finds a stretch that has come before. It looks at debiased bits, where 96 match by chance with
 * probability 2^-96 at any bias; raw bytes of a very biased source repeat all the time.
 *
 * <p>Every 64th bit ends a remembered word, and at every bit the latest 96 are looked up among the
 * remembered words and the halves before them. So any repeat of 159 bits is found.
 */
final class RepeatCheck {
  // Enough for 128 KiB in which every pair gives a bit: a loop of an odd number of bits has to go
  // round twice before its pairs line up.
  private static final int HISTORY_WORDS = 8192;
  private static final int BUCKET_BITS = 16;

  // A hash table with chaining, over a ring. Words are numbered from 1, and 0 ends a chain.
  private final long[] words = new long[HISTORY_WORDS];
  private final int[] halvesBefore = new int[HISTORY_WORDS];
  private final long[] olderInBucket = new long[HISTORY_WORDS];
  private final long[] newestInBucket = new long[1 << BUCKET_BITS];
  private long wordCount;

  private long latest;
  private int halfBeforeLatest;
  private long bitCount;

  /** Adds all of the bits to the history, even after it has found a repeat. */
  @Nullable String check(DebiasedBits bits) {
    boolean found = false;
    for (int i = 0; i < bits.chunks(); i++) {
      int chunk = bits.chunk(i);
      for (int shift = bits.bitsIn(i) - 1; shift >= 0; shift--) {
        halfBeforeLatest = (halfBeforeLatest << 1) | (int) (latest >>> 63);
        latest = (latest << 1) | ((chunk >>> shift) & 1);
        found = found || isRemembered();
        if ((++bitCount & (Long.SIZE - 1)) == 0) {
          remember();
        }
      }
    }
    return found ? "looping: a stretch of its output repeats an earlier one" : null;
  }

  private boolean isRemembered() {
    long forgotten = Math.max(0, wordCount - HISTORY_WORDS);
    for (long word = newestInBucket[bucket()]; word > forgotten; word = olderInBucket[slot(word)]) {
      if (words[slot(word)] == latest && halvesBefore[slot(word)] == halfBeforeLatest) {
        return true;
      }
    }
    return false;
  }

  private void remember() {
    int slot = slot(++wordCount);
    words[slot] = latest;
    halvesBefore[slot] = halfBeforeLatest;
    olderInBucket[slot] = newestInBucket[bucket()];
    newestInBucket[bucket()] = wordCount;
  }

  private int bucket() {
    return (int) ((latest * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - BUCKET_BITS));
  }

  private static int slot(long word) {
    return (int) word & (HISTORY_WORDS - 1);
  }
}
