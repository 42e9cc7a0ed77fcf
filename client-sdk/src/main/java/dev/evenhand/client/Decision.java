package dev.evenhand.client;

import java.time.Duration;
import java.util.List;

/**
 * What the player to act may do. The SDK works this out from the rules; only the clock is the
 * server's word.
 *
 * @param number how many actions the hand has had
 * @param allowed the first is what the house does for a player who does not choose
 * @param call the chips that a call or the bring-in adds
 * @param minRaise with {@code maxRaise}, the range for the player's whole bet in this round
 * @param clock what was left before the time bank starts, when the server sent it
 */
public record Decision(
    long hand,
    int number,
    int seat,
    List<Move.Kind> allowed,
    long call,
    long minRaise,
    long maxRaise,
    Duration clock,
    Duration timeBank) {

  /** Whether this kind of move is legal now. */
  public boolean allows(Move.Kind kind) {
    return allowed.contains(kind);
  }

  /** Check, else fold; or bring in, stand pat, show, or run once. */
  public Move passive() {
    return Move.of(allowed.get(0));
  }
}
