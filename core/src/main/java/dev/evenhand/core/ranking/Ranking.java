package dev.evenhand.core.ranking;

import java.util.List;

/**
 * A way to order hands. Each gives a hand a <em>strength</em>: the higher number wins, in the low
 * games too, and hands that tie get the same number. Strengths of different rankings do not
 * compare, and their values are no stored format. Sets of cards are the masks of {@link
 * dev.evenhand.core.cards.Cards#set}.
 */
public enum Ranking {
  HIGH,
  /** Sixes to aces: a flush beats a full house, and A-6-7-8-9 is the lowest straight. */
  SHORT_DECK,
  /** Razz: aces are low, and straights and flushes do not count. */
  ACE_TO_FIVE,
  /** As {@link #ACE_TO_FIVE}, but only five different ranks from ace to eight qualify. */
  EIGHT_OR_BETTER,
  /** The worst high hand wins. Aces are high, so A-2-3-4-5 is no straight. */
  DEUCE_TO_SEVEN,
  /** The most cards of different ranks and suits win, then the lowest. Aces are low. */
  BADUGI;

  /** The strength of no qualifying hand, below that of every hand. */
  public static final int NONE = 0;

  private static final List<Category> CATEGORIES = List.of(Category.values());

  /**
   * Returns the strength of the best hand among at most seven cards (five in deuce-to-seven, four
   * in badugi). Fewer cards than a full hand, such as the face-up cards in stud, get a strength
   * that compares with those of as many cards.
   */
  public int best(long cards) {
    if (cards == 0) {
      return NONE;
    }
    if (this == HIGH) {
      return HighHands.fullDeck(cards);
    }
    return switch (this) {
      case ACE_TO_FIVE -> LowHands.aceToFive(cards);
      case EIGHT_OR_BETTER -> LowHands.eightOrBetter(cards);
      case DEUCE_TO_SEVEN -> Score.reversed(HighHands.acesAlwaysHigh(cards));
      case BADUGI -> LowHands.badugi(cards);
      default -> HighHands.shortDeck(cards);
    };
  }

  /**
   * Returns the strength of the best hand of exactly two hole cards and three of the board, or
   * {@link #NONE} if there are too few of either.
   */
  public int bestOmaha(long hole, long board) {
    int best = NONE;
    for (long first = hole; first != 0; first &= first - 1) {
      for (long second = first & (first - 1); second != 0; second &= second - 1) {
        long two = Long.lowestOneBit(first) | Long.lowestOneBit(second);
        best = Math.max(best, bestWithThreeOf(board, two));
      }
    }
    return best;
  }

  private int bestWithThreeOf(long board, long two) {
    int best = NONE;
    for (long first = board; first != 0; first &= first - 1) {
      for (long second = first & (first - 1); second != 0; second &= second - 1) {
        long four = two | Long.lowestOneBit(first) | Long.lowestOneBit(second);
        for (long third = second & (second - 1); third != 0; third &= third - 1) {
          best = Math.max(best, best(four | Long.lowestOneBit(third)));
        }
      }
    }
    return best;
  }

  /**
   * Returns the category of a strength of this ranking. An unpaired low and any badugi hand are
   * {@link Category#HIGH_CARD}.
   *
   * @throws IllegalArgumentException for {@link #NONE}
   */
  public Category category(int strength) {
    if (strength == NONE) {
      throw new IllegalArgumentException("no qualifying hand, so no category");
    }
    return this == BADUGI ? Category.HIGH_CARD : CATEGORIES.get(Score.tier(score(strength)));
  }

  /** Names a strength of this ranking: "full house, kings over twos", "7-5-4-3-2 low". */
  public String describe(int strength) {
    if (strength == NONE) {
      return "no qualifying hand";
    }
    int score = score(strength);
    return switch (this) {
      case HIGH, SHORT_DECK -> HandNames.ACES_HIGH.high(category(strength), score);
      case ACE_TO_FIVE, EIGHT_OR_BETTER -> HandNames.ACES_LOW.low(category(strength), score);
      case DEUCE_TO_SEVEN -> HandNames.ACES_HIGH.low(category(strength), score);
      case BADUGI -> HandNames.ACES_LOW.badugi(score);
    };
  }

  private int score(int strength) {
    return switch (this) {
      case HIGH -> strength;
      case SHORT_DECK -> HighHands.swapFlushAndFullHouse(strength);
      default -> Score.reversed(strength);
    };
  }
}
