package dev.evenhand.core.rules;

/** Sets of players as bit masks. */
final class Players {
  private Players() {}

  static boolean has(int set, int player) {
    return player >= 0 && player < Integer.SIZE && ((set >>> player) & 1) != 0;
  }

  static int without(int set, int player) {
    return set & ~(1 << player);
  }

  /** Returns the first member at or clockwise after {@code start}; the set must not be empty. */
  static int from(int set, int start) {
    int later = set & (-1 << start);
    return Integer.numberOfTrailingZeros(later != 0 ? later : set);
  }
}
