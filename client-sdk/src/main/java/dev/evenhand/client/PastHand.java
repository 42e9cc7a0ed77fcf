package dev.evenhand.client;

import java.util.List;

/**
 * One of the player's earlier hands.
 *
 * @param yourCards every card that the player was dealt, in order; empty if a check failed
 */
public record PastHand(HandResult result, List<Card> yourCards, HandReceipt receipt) {}
