package dev.evenhand.core.ranking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The rankings as a rule book states them: try every hand, sort its ranks, compare. */
final class PlainRanking {
  static final long NO_HAND = Long.MIN_VALUE;

  private PlainRanking() {}

  static long best(Ranking ranking, List<Integer> cards) {
    long best = NO_HAND;
    for (int size = ranking == Ranking.BADUGI ? 1 : Math.min(5, cards.size()); size <= 5; size++) {
      for (List<Integer> hand : choose(cards, size)) {
        best = Math.max(best, value(ranking, hand));
      }
    }
    return best;
  }

  static long bestOmaha(Ranking ranking, List<Integer> hole, List<Integer> board) {
    long best = NO_HAND;
    for (List<Integer> two : choose(hole, 2)) {
      for (List<Integer> hand : choose(board, 3)) {
        hand.addAll(two);
        best = Math.max(best, value(ranking, hand));
      }
    }
    return best;
  }

  private static long value(Ranking ranking, List<Integer> hand) {
    boolean acesLow =
        List.of(Ranking.ACE_TO_FIVE, Ranking.EIGHT_OR_BETTER, Ranking.BADUGI).contains(ranking);
    List<Integer> dealt =
        hand.stream().map(card -> acesLow && card / 4 == 12 ? 1 : card / 4 + 2).toList();
    List<Integer> ranks = new ArrayList<>(dealt);
    ranks.sort(
        Comparator.<Integer>comparingInt(rank -> -Collections.frequency(dealt, rank))
            .thenComparing(Comparator.reverseOrder()));
    long suits = hand.stream().map(card -> card % 4).distinct().count();
    boolean unpaired = ranks.stream().distinct().count() == hand.size();
    return switch (ranking) {
      case HIGH, SHORT_DECK -> high(ranking, ranks, suits == 1);
      case DEUCE_TO_SEVEN -> -high(ranking, ranks, suits == 1);
      case ACE_TO_FIVE -> -digits(groups(ranks), ranks);
      case EIGHT_OR_BETTER -> unpaired && ranks.get(0) <= 8 ? -digits(0, ranks) : NO_HAND;
      case BADUGI ->
          unpaired && suits == hand.size() ? 1_000_000L * suits - digits(0, ranks) : NO_HAND;
    };
  }

  private static long high(Ranking ranking, List<Integer> sorted, boolean oneSuit) {
    List<Integer> ranks = sorted;
    if (ranking == Ranking.HIGH && ranks.equals(List.of(14, 5, 4, 3, 2))) {
      ranks = List.of(5, 4, 3, 2, 1);
    } else if (ranking == Ranking.SHORT_DECK && ranks.equals(List.of(14, 9, 8, 7, 6))) {
      ranks = List.of(9, 8, 7, 6, 5);
    }
    int tier = groups(ranks);
    if (tier == 0 && ranks.size() == 5) {
      boolean straight = ranks.get(0) - ranks.get(4) == 4;
      int flush = ranking == Ranking.SHORT_DECK ? 65 : 50;
      tier = oneSuit ? (straight ? 80 : flush) : (straight ? 40 : 0);
    }
    return digits(tier, ranks);
  }

  private static int groups(List<Integer> ranks) {
    int first = Collections.frequency(ranks, ranks.get(0));
    boolean secondPair =
        first < ranks.size() && Collections.frequency(ranks, ranks.get(first)) == 2;
    return switch (first) {
      case 4 -> 70;
      case 3 -> secondPair ? 60 : 30;
      case 2 -> secondPair ? 20 : 10;
      default -> 0;
    };
  }

  private static long digits(int first, List<Integer> rest) {
    long value = first;
    for (int digit : rest) {
      value = 15 * value + digit;
    }
    return value;
  }

  private static List<List<Integer>> choose(List<Integer> cards, int size) {
    List<List<Integer>> hands = new ArrayList<>();
    for (int chosen = 0; chosen < 1 << cards.size(); chosen++) {
      if (Integer.bitCount(chosen) == size) {
        List<Integer> hand = new ArrayList<>();
        for (int i = 0; i < cards.size(); i++) {
          if ((chosen >> i & 1) != 0) {
            hand.add(cards.get(i));
          }
        }
        hands.add(hand);
      }
    }
    return hands;
  }
}
