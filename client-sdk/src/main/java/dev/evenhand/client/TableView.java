package dev.evenhand.client;

import java.util.List;
import java.util.Optional;

/**
 * A table at one moment. It never changes: ask {@link Table#view} again.
 *
 * @param seats the taken ones, in ascending order
 * @param yourSeat 0 for a spectator
 * @param halted why no hand can start, or empty
 * @param hand the hand in play, if there is one
 */
public record TableView(
    TableInfo info, List<Seat> seats, int yourSeat, String halted, Optional<HandView> hand) {

  /** This player's seat, unless this is a spectator. */
  public Optional<Seat> you() {
    return seats.stream().filter(seat -> seat.number == yourSeat).findFirst();
  }

  /**
   * A taken seat.
   *
   * @param stack during a hand, as it was when the hand began
   */
  public record Seat(
      int number,
      String player,
      long stack,
      Status status,
      boolean owesBlind,
      boolean waitForBigBlind,
      boolean straddle) {}

  /**
   * Whether a player is dealt in and, if not, why. {@link Table#sitIn} ends each kind of absence.
   */
  public enum Status {
    IN,
    OUT_BY_CHOICE,
    OUT_TIMED_OUT,
    /** A seed did not reach the server in time, as when a connection drops. */
    OUT_NO_SEED,
    OUT_DISCONNECTED,
    UNKNOWN
  }
}
