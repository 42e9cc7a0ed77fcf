package dev.evenhand.client;

import dev.evenhand.core.cards.Cards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A playing card.
 *
 * @param code {@code 4 * rank + suit}, with ranks {@code 23456789TJQKA} and suits {@code cdhs}
 */
public record Card(int code) {
  private static final List<Card> ALL = IntStream.range(0, 52).mapToObj(Card::new).toList();

  /** Throws {@link IllegalArgumentException} unless the code is from 0 to 51. */
  public Card {
    if (!Cards.isCard(code)) {
      throw new IllegalArgumentException("a card's code is from 0 to 51, not " + code);
    }
  }

  /** Reads cards such as {@code As Td}, or throws {@link IllegalArgumentException}. */
  public static List<Card> parse(String text) {
    return Arrays.stream(Cards.parse(text)).mapToObj(Card::new).toList();
  }

  /** From 2 to 14, which is the ace. */
  public int rank() {
    return Cards.rank(code) + 2;
  }

  /** From 0 to 3: clubs, diamonds, hearts, spades. */
  public int suit() {
    return Cards.suit(code);
  }

  /** A name such as {@code As}. */
  @Override
  public String toString() {
    return Cards.name(code);
  }

  /** Leaves out the cards that this client has not seen. */
  static List<Card> known(int... codes) {
    int count = Long.bitCount(Cards.set(codes));
    if (count == 0) {
      return List.of();
    }
    List<Card> cards = new ArrayList<>(count);
    for (int code : codes) {
      if (Cards.isCard(code)) {
        cards.add(ALL.get(code));
      }
    }
    return Collections.unmodifiableList(cards);
  }

  static long mask(List<Card> cards) {
    long mask = 0;
    for (int i = 0; i < cards.size(); i++) {
      mask |= 1L << cards.get(i).code;
    }
    return mask;
  }
}
