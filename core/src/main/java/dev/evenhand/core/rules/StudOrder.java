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
    Ranking ranking = variant.rankings().get(0);
    boolean razz = ranking == Ranking.ACE_TO_FIVE;
    int opener = Players.from(live, 0);
    int best = Integer.MIN_VALUE;
    for (; live != 0; live &= live - 1) {
      int player = Players.from(live, 0);
      int[] up = cards.upCards(player);
      if (Holdings.allKnown(up)) {
        int claim = thirdStreet ? claimToBringIn(up[0], razz) : ranking.best(Cards.set(up));
        if (claim > best) {
          best = claim;
          opener = player;
        }
      }
    }
    return opener;
  }

  /** The lowest card brings it in, aces high; in razz the highest, aces low. Suits break ties. */
  private static int claimToBringIn(int card, boolean razz) {
    return razz ? (card + 4) % 52 : -card;
  }
}
