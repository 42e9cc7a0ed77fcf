package dev.evenhand.client;

import java.time.Duration;

/**
 * A table as the lobby lists it.
 *
 * @param players how many seats are taken
 * @param hands how many hands the table has dealt
 * @param actionTime the clock for one decision
 */
public record TableInfo(
    String id,
    TableRules rules,
    Status status,
    int seats,
    int players,
    long hands,
    long minBuyIn,
    long maxBuyIn,
    Duration actionTime) {

  /** Whether new hands start. */
  public enum Status {
    OPEN,
    PAUSED,
    CLOSED,
    UNKNOWN
  }
}
