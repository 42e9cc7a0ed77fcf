package dev.evenhand.client;

import dev.evenhand.core.text.Printable;
import java.util.List;
import java.util.Optional;

/**
 * A hand at one moment, as worked out by this client from what it has verified.
 *
 * @param button a seat, or 0 in stud
 * @param street from 0
 * @param pot all the chips in play, this round's bets included
 * @param players in the order of the deal
 * @param leftToAudit the visible cards that came from a reshuffle, which only the audit can check
 * @param cutByYou whether this client's seed is part of the cut
 * @param turn the decision that is due, from any player
 */
public record HandView(
    long number,
    int button,
    int street,
    long pot,
    List<Player> players,
    List<Card> board,
    List<Card> secondBoard,
    List<Card> leftToAudit,
    boolean cutByYou,
    Optional<Decision> turn) {

  /** The player in a seat, if that seat was dealt in. */
  public Optional<Player> player(int seat) {
    return players.stream().filter(player -> player.seat == seat).findFirst();
  }

  /** Names no player's card, so that it is safe to log. */
  @Override
  public String toString() {
    return "HandView[number=%d, street=%d, pot=%d, players=%s, board=%s, turn=%s]"
        .formatted(number, street, pot, players, board, turn);
  }

  /**
   * A player who was dealt in.
   *
   * @param stack the chips behind
   * @param bet in this round
   * @param live whether the player has neither folded nor mucked
   * @param cards those that this client may see
   * @param hiddenCards how many more the player holds
   */
  public record Player(
      int seat,
      String name,
      long stack,
      long bet,
      boolean live,
      List<Card> cards,
      int hiddenCards) {
    /** Names no card, so that it is safe to log. */
    @Override
    public String toString() {
      return "Player[seat=%d, name=%s, stack=%d, bet=%d, live=%b]"
          .formatted(seat, Printable.of(name), stack, bet, live);
    }
  }
}
