package dev.evenhand.core.ranking;

import java.util.List;
import java.util.StringJoiner;

/** Scores in words, for one order of the ranks. */
enum HandNames {
  ACES_HIGH("23456789TJQKA"),
  ACES_LOW("A23456789TJQK");

  private static final List<String> WORDS =
      List.of("two three four five six seven eight nine ten jack queen king ace".split(" "));

  private final String letters;

  HandNames(String letters) {
    this.letters = letters;
  }

  String high(Category category, int score) {
    int made = Score.made(score);
    int kickers = Score.kickers(score);
    return switch (category) {
      case HIGH_CARD -> word(kickers) + " high";
      case PAIR -> "pair of " + plural(made);
      case TWO_PAIR -> "two pair, " + plural(made) + " and " + plural(Integer.lowestOneBit(made));
      case THREE_OF_A_KIND -> "three of a kind, " + plural(made);
      case STRAIGHT -> "straight, " + word(made) + " high";
      case FLUSH -> "flush, " + word(kickers) + " high";
      case FULL_HOUSE -> "full house, " + plural(made) + " over " + plural(kickers);
      case FOUR_OF_A_KIND -> "four of a kind, " + plural(made);
      case STRAIGHT_FLUSH ->
          word(made).equals("ace") ? "royal flush" : "straight flush, " + word(made) + " high";
    };
  }

  String low(Category category, int score) {
    return category == Category.HIGH_CARD ? spelled(score) + " low" : high(category, score);
  }

  String badugi(int score) {
    List<String> sizes = List.of("badugi", "three-card hand", "two-card hand", "one-card hand");
    return sizes.get(Score.tier(score)) + ", " + spelled(score);
  }

  private String spelled(int score) {
    StringJoiner ranks = new StringJoiner("-");
    for (int rest = Score.kickers(score); rest != 0; rest ^= Integer.highestOneBit(rest)) {
      ranks.add(String.valueOf(topLetter(rest)));
    }
    return ranks.toString();
  }

  private String plural(int ranks) {
    String word = word(ranks);
    return word + (word.equals("six") ? "es" : "s");
  }

  private String word(int ranks) {
    return WORDS.get(ACES_HIGH.letters.indexOf(topLetter(ranks)));
  }

  private char topLetter(int ranks) {
    return letters.charAt(31 - Integer.numberOfLeadingZeros(ranks));
  }
}
