package dev.evenhand.core.ranking;

/** Strengths of hands in which the ace is low and straights and flushes do not count. */
final class LowHands {
  private static final int ACE_TO_EIGHT = 0xFF;

  private LowHands() {}

  /** Takes the lowest different ranks, and repeats a rank only where five cards need it. */
  static int aceToFive(long cards) {
    long bySuit = Ranks.bySuit(Ranks.acesLow(cards));
    int c = Ranks.ofSuit(bySuit, 0);
    int d = Ranks.ofSuit(bySuit, 1);
    int h = Ranks.ofSuit(bySuit, 2);
    int s = Ranks.ofSuit(bySuit, 3);
    int once = Ranks.lowest(Ranks.heldOnce(c, d, h, s), 5);
    int wanted = 5 - Integer.bitCount(once);
    int twice = Ranks.lowest(Ranks.heldTwice(c, d, h, s), wanted);
    wanted -= Integer.bitCount(twice);
    int thrice = Ranks.lowest(Ranks.heldThrice(c, d, h, s), wanted);
    wanted -= Integer.bitCount(thrice);
    return Score.reversed(Score.ofGroups(once, twice, thrice, Ranks.lowest(c & d & h & s, wanted)));
  }

  static int eightOrBetter(long cards) {
    int strength = aceToFive(cards);
    int score = Score.reversed(strength);
    return score <= ACE_TO_EIGHT && Integer.bitCount(score) == 5 ? strength : Ranking.NONE;
  }

  /** Tries every subset. The tier is the number of cards short of four. */
  static int badugi(long cards) {
    long hand = Ranks.acesLow(cards);
    int best = Ranking.NONE;
    for (long subset = hand; subset != 0; subset = (subset - 1) & hand) {
      int ranks = 0;
      int suits = 0;
      for (long rest = subset; rest != 0; rest &= rest - 1) {
        int card = Long.numberOfTrailingZeros(rest);
        ranks |= 1 << (card >> 2);
        suits |= 1 << (card & 3);
      }
      int size = Long.bitCount(subset);
      if (Integer.bitCount(ranks) == size && Integer.bitCount(suits) == size) {
        best = Math.max(best, Score.reversed(Score.of(4 - size, 0, ranks)));
      }
    }
    return best;
  }
}
