package dev.evenhand.server.table;

/**
 * The waits that are the same at all of a server's tables.
 *
 * @param seedMillis for a seed after the commit, and for a fresh seed hash
 * @param betweenHandsMillis so that people can see the result
 * @param seatHoldMillis before a player who is away or sitting out is cashed out
 * @param stopMillis for open hands to end when the server stops; then they are void
 */
public record Pace(long seedMillis, long betweenHandsMillis, long seatHoldMillis, long stopMillis) {
  public static final Pace DEFAULT = new Pace(5_000, 3_000, 600_000, 60_000);

  public Pace withBetweenHandsMillis(long millis) {
    return new Pace(seedMillis, millis, seatHoldMillis, stopMillis);
  }

  public Pace withSeedMillis(long millis) {
    return new Pace(millis, betweenHandsMillis, seatHoldMillis, stopMillis);
  }

  public Pace withStopMillis(long millis) {
    return new Pace(seedMillis, betweenHandsMillis, seatHoldMillis, millis);
  }
}
