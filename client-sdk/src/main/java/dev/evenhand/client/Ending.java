package dev.evenhand.client;

import static dev.evenhand.client.Violation.Kind.FALSE_BLAME;
import static dev.evenhand.client.Violation.Kind.RESULT_DIFFERS;

import com.google.protobuf.ByteString;
import dev.evenhand.core.rules.Step;
import dev.evenhand.core.rules.Variant;
import dev.evenhand.proto.Action;
import dev.evenhand.proto.ActionKind;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.HandClose;
import dev.evenhand.proto.HandVoid;
import dev.evenhand.proto.Proven;
import dev.evenhand.proto.SeatResult;
import dev.evenhand.proto.SeatSeed;
import dev.evenhand.proto.VoidReason;
import dev.evenhand.proto.WireCard;
import java.util.List;
import java.util.Map;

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
   * Checks a close entry against what was watched, and replays any part that was missed. Returns
   * the set of its face-up cards that were not opened to this client.
   */
  static long checkClose(HandFile file, Deal deal, HandClose close, List<WireCard> ownCards)
      throws Breach {
    deal.cut(close.getSeedsList());
    List<Action> watched = file.moves.watched;
    int known = watched.size();
    Play play = file.play;
    boolean missedSome =
        file.interrupted && (play == null || !(play.hand().step() instanceof Step.Over));
    Breach.unless(
        close.getActionsCount() >= known
            && close.getActionsList().subList(0, known).equals(watched)
            && (missedSome || close.getActionsCount() == known),
        RESULT_DIFFERS,
        "the close entry's actions are not those that were played");
    if (play != null && !missedSome) {
      Replay.checkResult(play.hand(), close);
      return play.leftToAudit();
    }
    for (WireCard card : ownCards) {
      if (!card.getReshuffled()) {
        deal.open(card);
      }
    }
    Map<Integer, Integer> seats = Replay.check(deal, close);
    List<Integer> due =
        seats.keySet().stream()
            .filter(position -> seats.getOrDefault(position, 0) == file.seat)
            .toList();
    List<Integer> found =
        ownCards.stream().filter(card -> !card.getReshuffled()).map(WireCard::getPosition).toList();
    int reshuffled = ownCards.size() - found.size();
    Breach.unless(
        ownCards.isEmpty()
            || (found.equals(due) && reshuffled == cardsBeyond(due.size(), deal, close, file.seat)),
        Violation.Kind.WRONG_POSITION,
        "the player's cards are not from the player's positions");
    for (Action action : close.getActionsList().subList(known, close.getActionsCount())) {
      file.moves.watch(action, file.seat, null);
    }
    ByteString boards = close.getBoard().concat(close.getSecondBoard());
    long unopened = Replay.unopened(deal, seats, 0, boards);
    for (SeatResult result : close.getResultsList()) {
      unopened |= Replay.unopened(deal, seats, result.getSeat(), result.getSeen());
    }
    return unopened;
  }

  /** How many of a player's cards came from reshuffles, given how many did not. */
  private static long cardsBeyond(int fromFirstShuffle, Deal deal, HandClose close, int seat) {
    Variant variant = deal.setup.variant();
    long drawn =
        close.getActionsList().stream()
            .filter(
                action ->
                    action.getSeat() == seat && action.getKind() == ActionKind.ACTION_KIND_DRAW)
            .mapToLong(Action::getAmount)
            .sum();
    return variant.draws() == 0 ? 0 : variant.holeCards() + drawn - fromFirstShuffle;
  }
}
