package dev.evenhand.client;

import static dev.evenhand.client.Violation.Kind.FALSE_BLAME;
import static dev.evenhand.client.Violation.Kind.RESULT_DIFFERS;

import dev.evenhand.proto.Entry;
import dev.evenhand.proto.HandClose;
import dev.evenhand.proto.HandVoid;
import dev.evenhand.proto.Proven;
import dev.evenhand.proto.SeatSeed;
import dev.evenhand.proto.VoidReason;

/** The checks of a close or void entry that the house is known to have signed. */
final class Ending {
  private Ending() {}

  /** Returns the entry, having checked that it ends this deal. */
  static Entry read(Deal deal, Proven end) throws Breach {
    Entry entry = Deal.entry(end, RESULT_DIFFERS);
    HandClose close = entry.getHandClose();
    HandVoid voided = entry.getHandVoid();
    boolean closed = entry.hasHandClose();
    Breach.unless(
        (closed || entry.hasHandVoid())
            && deal.commit.getTable().equals(closed ? close.getTable() : voided.getTable())
            && deal.commit.getHand() == (closed ? close.getHand() : voided.getHand())
            && deal.index == (closed ? close.getCommitIndex() : voided.getCommitIndex())
            && deal.index < end.getIndex(),
        RESULT_DIFFERS,
        "the entry is not the close or void of this hand");
    return entry;
  }

  /** Checks what a void says of itself. */
  static void checkVoid(Deal deal, HandVoid voided) throws Breach {
    for (SeatSeed kept : voided.getSeedsList()) {
      Breach.unless(
          Deal.isSeedOf(deal.seat(kept.getSeat()), kept.getSeed()),
          Violation.Kind.WRONG_SEED,
          "a seed in the void does not match its committed hash");
      Breach.unless(
          !voided.getBlamedSeatsList().contains(kept.getSeat()),
          FALSE_BLAME,
          "the void blames a seat whose seed it lists");
    }
    for (int seat : voided.getBlamedSeatsList()) {
      Breach.unless(
          !deal.seat(seat).getSeedHash().isEmpty(),
          FALSE_BLAME,
          "the void blames a seat that owed no seed");
    }
  }

  /** A seed that was sent but never acknowledged may have been lost or late, and can be blamed. */
  static void checkBlame(HandFile file, Deal deal, HandVoid voided) throws Breach {
    boolean wrong = voided.getReason() == VoidReason.VOID_REASON_SEED_WRONG;
    boolean blames =
        wrong
            || voided.getReason() == VoidReason.VOID_REASON_SEED_LATE
            || voided.getBlamedSeatsCount() > 0;
    Breach.unless(
        !blames || !deal.isCut(),
        FALSE_BLAME,
        "the void blames a seed, though the house had shown them all");
    if (file.seed != null && voided.getBlamedSeatsList().contains(file.seat)) {
      Breach.unless(
          !file.seedAccepted,
          FALSE_BLAME,
          "the void blames this player, though the house had accepted the seed");
      Breach.unless(
          !wrong,
          FALSE_BLAME,
          "the void blames this player for a wrong seed, and this client sent none");
    }
  }

  /**
   * Checks a close entry against the hand as it was told, and returns the set of reshuffled cards
   * that this client was shown.
   */
  static long checkClose(HandFile file, Deal deal, HandClose close) throws Breach {
    deal.cut(close.getSeedsList());
    Play play = file.play;
    if (play == null) {
      // The telling has failed a check already, but the entry may hold a fault that can be proved.
      Replay.check(deal, close);
      return 0;
    }
    Breach.unless(
        close.getActionsList().equals(file.moves.watched),
        RESULT_DIFFERS,
        "the close entry's actions are not those that were played");
    Replay.checkResult(play.hand(), close);
    return play.leftToAudit();
  }
}
