package dev.evenhand.core.cards;

/** A game's cards in ascending order. The deal works on indexes into this list. */
public enum Deck {
  FULL(52),
  /** Sixes to aces. */
  SHORT(36);

  private final int size;

  Deck(int size) {
    this.size = size;
  }

  public int size() {
    return size;
  }

  public int card(int index) {
    return 52 - size + index;
  }

  public boolean contains(int card) {
    return card >= 52 - size && card < 52;
  }
}
