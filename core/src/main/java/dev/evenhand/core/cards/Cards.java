package dev.evenhand.core.cards;

import com.google.protobuf.ByteString;
import java.util.StringJoiner;

/**
 * A card is {@code 4 * rank + suit}, with ranks {@code 23456789TJQKA} and suits {@code cdhs}. A set
 * of cards is a {@code long} with bit {@code card} set for each.
 */
public final class Cards {
  /** A card that exists but that this observer has not seen. */
  public static final int UNKNOWN = -1;

  private static final String RANKS = "23456789TJQKA";
  private static final String SUITS = "cdhs";

  private Cards() {}

  public static int rank(int card) {
    return card >> 2;
  }

  public static int suit(int card) {
    return card & 3;
  }

  public static boolean isCard(int card) {
    return card >= 0 && card < 52;
  }

  /** Returns a name such as {@code As}, or {@code ??} for anything that is not a known card. */
  public static String name(int card) {
    return isCard(card) ? "" + RANKS.charAt(rank(card)) + SUITS.charAt(suit(card)) : "??";
  }

  /** Returns names such as {@code As Td 2c}. */
  public static String names(int... cards) {
    StringJoiner names = new StringJoiner(" ");
    for (int card : cards) {
      names.add(name(card));
    }
    return names.toString();
  }

  /**
   * Reads cards such as {@code AsTd}, {@code as 10d} or {@code ??}.
   *
   * @throws IllegalArgumentException if the text holds anything else
   */
  public static int[] parse(String text) {
    String packed = text.replace(" ", "").replace("10", "T");
    int[] cards = new int[(packed.length() + 1) / 2];
    for (int i = 0; i < cards.length; i++) {
      cards[i] = parseOne(packed.substring(2 * i, Math.min(2 * i + 2, packed.length())));
    }
    return cards;
  }

  private static int parseOne(String name) {
    if (name.equals("??")) {
      return UNKNOWN;
    }
    int rank = RANKS.indexOf(Character.toUpperCase(name.charAt(0)));
    int suit = name.length() < 2 ? -1 : SUITS.indexOf(Character.toLowerCase(name.charAt(1)));
    if (rank < 0 || suit < 0) {
      throw new IllegalArgumentException("'" + name + "' is not a card");
    }
    return 4 * rank + suit;
  }

  /** Returns the set of the known cards among these. */
  public static long set(int... cards) {
    long set = 0;
    for (int card : cards) {
      if (isCard(card)) {
        set |= 1L << card;
      }
    }
    return set;
  }

  /** Returns cards or positions as the log and the wire hold them, one to a byte. */
  public static ByteString pack(int... cards) {
    byte[] bytes = new byte[cards.length];
    for (int i = 0; i < cards.length; i++) {
      bytes[i] = (byte) cards[i];
    }
    return ByteString.copyFrom(bytes);
  }

  /** Reverses {@link #pack}. Bytes are unsigned, so none reads as {@link #UNKNOWN}. */
  public static int[] unpack(ByteString bytes) {
    int[] cards = new int[bytes.size()];
    for (int i = 0; i < cards.length; i++) {
      cards[i] = bytes.byteAt(i) & 0xFF;
    }
    return cards;
  }
}
