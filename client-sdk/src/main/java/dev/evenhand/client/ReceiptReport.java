package dev.evenhand.client;

import java.util.List;

/**
 * What a receipt shows when it is checked offline. The lists are sentences for people, and their
 * wording may change. A receipt says nothing of where the house's randomness came from, or of
 * reshuffled cards: those are for the audit.
 *
 * @param logKey the key that the signatures were checked against
 * @param signed what the house signed, or bound by hashes to something that it signed
 * @param faults what is wrong by the house's own signature, so that anyone can confirm it
 * @param unverified the parts that do not check out, whether the house sent them so or the file was
 *     altered
 * @param playersWord what only the player says
 */
public record ReceiptReport(
    Verdict verdict,
    String logKey,
    List<String> signed,
    List<String> faults,
    List<String> unverified,
    List<String> playersWord) {

  /** The first of these that applies. */
  public enum Verdict {
    /** There are {@link ReceiptReport#faults}. */
    HOUSE_AT_FAULT,
    /** Something is {@link ReceiptReport#unverified}. */
    UNVERIFIED,
    /** What the house signed is in order, but the player's account differs from it. */
    DISPUTED,
    /** The receipt does not hold both the start and the end of a hand. */
    INCOMPLETE,
    /** The hand was signed, and was played and paid by the rules or else voided. */
    PASS
  }
}
