package dev.evenhand.core.ranking;

/** The kinds of five-card hand, from the weakest to the strongest as a high hand of a full deck. */
public enum Category {
  HIGH_CARD,
  PAIR,
  TWO_PAIR,
  THREE_OF_A_KIND,
  STRAIGHT,
  FLUSH,
  FULL_HOUSE,
  FOUR_OF_A_KIND,
  STRAIGHT_FLUSH
}
