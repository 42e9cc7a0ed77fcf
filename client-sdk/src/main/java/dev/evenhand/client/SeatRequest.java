package dev.evenhand.client;

/**
 * How to sit down. Start with {@link #buyIn(long)}.
 *
 * @param seat from 1, or 0 for any free seat
 * @param waitForBigBlind rather than post a blind to be dealt in sooner
 * @param straddle whenever first after the big blind, at a table that allows it
 */
public record SeatRequest(long buyIn, int seat, boolean waitForBigBlind, boolean straddle) {
  /** Any free seat, with this many chips from the wallet. */
  public static SeatRequest buyIn(long chips) {
    return new SeatRequest(chips, 0, false, false);
  }

  /** This seat and no other. */
  public SeatRequest atSeat(int number) {
    return new SeatRequest(buyIn, number, waitForBigBlind, straddle);
  }

  /** With the options of {@link Table#setOptions}. */
  public SeatRequest withOptions(boolean waitForBigBlind, boolean straddle) {
    return new SeatRequest(buyIn, seat, waitForBigBlind, straddle);
  }
}
