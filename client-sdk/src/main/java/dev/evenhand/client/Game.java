package dev.evenhand.client;

import dev.evenhand.core.cards.Deck;
import dev.evenhand.core.ranking.Ranking;
import dev.evenhand.core.rules.Variant;
import java.util.List;
import java.util.stream.IntStream;

/** A deck, its streets and its hand rankings. Any game pairs with any betting structure. */
public enum Game {
  HOLDEM,
  SHORT_DECK,
  OMAHA,
  OMAHA_HI_LO,
  FIVE_CARD_OMAHA,
  FIVE_CARD_OMAHA_HI_LO,
  STUD,
  STUD_HI_LO,
  RAZZ,
  /** Deuce-to-seven, with one draw. */
  SINGLE_DRAW,
  /** Deuce-to-seven, with three draws. */
  TRIPLE_DRAW,
  BADUGI,
  /**
   * A game, or a game with a rule, that is newer than this SDK. It has no cards or rankings, and
   * the SDK neither plays nor shows its hands.
   */
  UNKNOWN;

  private final dev.evenhand.proto.Game wire =
      Views.named(dev.evenhand.proto.Game.GAME_UNSPECIFIED, "GAME_" + name());

  private Variant variant() {
    return Variant.of(wire);
  }

  /** The game's cards, from the lowest. */
  public List<Card> deck() {
    Deck deck = variant().deck();
    return Card.known(IntStream.range(0, deck.size()).map(deck::card).toArray());
  }

  /** How many cards a player holds at a showdown. */
  public int holeCards() {
    return variant().holeCards();
  }

  /** How many cards a full board has. */
  public int boardCards() {
    return variant().boardCards();
  }

  /** How many times a player may draw. */
  public int draws() {
    return variant().draws();
  }

  /** How many ways a pot is split: 2 in the hi-lo games, where share 1 is the low, else 1. */
  public int shares() {
    return variant().rankings().size();
  }

  /**
   * Rates a hand for one share of the pot. The higher number wins, in the low games too, and 0 is
   * no qualifying hand. The numbers may change between releases.
   */
  public int strength(int share, List<Card> hole, List<Card> board) {
    Variant variant = variant();
    Ranking ranking = variant.rankings().get(share);
    return variant.family() == Variant.Family.OMAHA
        ? ranking.bestOmaha(Card.mask(hole), Card.mask(board))
        : ranking.best(Card.mask(hole) | Card.mask(board));
  }

  /** Names a hand for one share of the pot, as in "full house, kings over twos". */
  public String describe(int share, List<Card> hole, List<Card> board) {
    return variant().rankings().get(share).describe(strength(share, hole, board));
  }
}
