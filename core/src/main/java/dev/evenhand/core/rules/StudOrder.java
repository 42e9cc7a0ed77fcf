package dev.evenhand.core.rules;

import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.ranking.Ranking;

/** Who acts first in stud, by the cards that are face up. */
final class StudOrder {
  private StudOrder() {}

  /**
   * Returns the worst card on third street and the best hand showing after it, the earliest player
   * on a tie. A player whose cards are unknown is passed over.
   */
  static int opener(Variant variant, Holdings cards, int live, boolean thirdStreet) {
    boolean razz = variant.rankings().get(0) == Ranking.ACE_TO_FIVE;
    int opener = Players.from(live, 0);
    long best = Long.MIN_VALUE;
    for (; live != 0; live &= live - 1) {
      int player = Players.from(live, 0);
      int[] up = cards.upCards(player);
      if (Holdings.allKnown(up)) {
        long height = thirdStreet ? 4L * rank(up[0], razz) + Cards.suit(up[0]) : showing(up, razz);
        long claim = thirdStreet == razz ? height : -height;
        if (claim > best) {
          best = claim;
          opener = player;
        }
      }
    }
    return opener;
  }

  /** Orders up to four cards by sets and then by ranks. Straights and flushes do not count. */
  private static long showing(int[] up, boolean aceLow) {
    int[] counts = new int[13];
    int matches = 0;
    for (int card : up) {
      matches += counts[rank(card, aceLow)]++;
    }
    long height = matches;
    for (int count = 4; count > 0; count--) {
      for (int rank = 12; rank >= 0; rank--) {
        for (int i = 0; counts[rank] == count && i < count; i++) {
          height = 13 * height + rank;
        }
      }
    }
    return height;
  }

  private static int rank(int card, boolean aceLow) {
    return aceLow ? (Cards.rank(card) + 1) % 13 : Cards.rank(card);
  }
}
