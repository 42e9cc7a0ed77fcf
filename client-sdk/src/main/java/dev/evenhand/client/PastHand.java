package dev.evenhand.client;

import java.util.List;

/**
 * One of the player's earlier hands.
 *
 * @param yourCards every card that the player was dealt, in order; empty after a void or a failed
 *     check. Any from a reshuffle are the server's word.
 */
public record PastHand(HandResult result, List<Card> yourCards, HandReceipt receipt) {
  /** Leaves out the player's cards, so that it is safe to log. */
  @Override
  public String toString() {
    return "PastHand[" + result + "]";
  }
}
