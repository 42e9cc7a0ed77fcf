package dev.evenhand.core.ranking;

/**
 * Sets of ranks as 13-bit masks. Of two sets of one size, the higher cards make the higher mask.
 */
final class Ranks {
  static final int COUNT = 13;
  static final int ALL = (1 << COUNT) - 1;

  /** At {@code n << COUNT | ranks}, the {@code n} highest of those ranks, for n up to five. */
  private static final char[] HIGHEST = new char[6 << COUNT];

  static {
    for (int n = 1; n <= 5; n++) {
      for (int top = 1; top <= ALL; top <<= 1) {
        for (int rest = 0; rest < top; rest++) {
          HIGHEST[n << COUNT | top | rest] = (char) (top | HIGHEST[(n - 1) << COUNT | rest]);
        }
      }
    }
  }

  private Ranks() {}

  /** Regroups a set of cards as four sets of ranks, 16 bits apart, by transposing its bits. */
  static long bySuit(long cards) {
    long bits = swap(cards, 0x0A0A0A0A0A0A0A0AL, 3);
    bits = swap(bits, 0x00CC00CC00CC00CCL, 6);
    bits = swap(bits, 0x0000F0F00000F0F0L, 12);
    return swap(bits, 0x00000000FF00FF00L, 24);
  }

  private static long swap(long bits, long lower, int distance) {
    long differing = ((bits >>> distance) ^ bits) & lower;
    return bits ^ differing ^ (differing << distance);
  }

  static int ofSuit(long bySuit, int suit) {
    return (int) (bySuit >>> (16 * suit)) & ALL;
  }

  /** Moves each ace below the deuce, so that the ace is rank 0 and the king is rank 12. */
  static long acesLow(long cards) {
    return ((cards << 4) | (cards >>> 48)) & ((1L << 52) - 1);
  }

  static int highest(int ranks, int count) {
    return HIGHEST[count << COUNT | ranks];
  }

  static int lowest(int ranks, int count) {
    int rest = ranks;
    for (int i = 0; i < count; i++) {
      rest &= rest - 1;
    }
    return ranks ^ rest;
  }

  static int heldOnce(int c, int d, int h, int s) {
    return c | d | h | s;
  }

  static int heldTwice(int c, int d, int h, int s) {
    return (c & d) | (h & s) | ((c | d) & (h | s));
  }

  static int heldThrice(int c, int d, int h, int s) {
    return (c & d & (h | s)) | (h & s & (c | d));
  }
}
