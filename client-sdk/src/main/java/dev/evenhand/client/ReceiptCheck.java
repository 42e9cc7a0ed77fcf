package dev.evenhand.client;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Message;
import dev.evenhand.client.ReceiptReport.Verdict;
import dev.evenhand.core.log.Checkpoint;
import dev.evenhand.core.log.VerificationException;
import dev.evenhand.core.log.VerifierKey;
import dev.evenhand.core.text.Printable;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.Proven;
import dev.evenhand.proto.Receipt;
import dev.evenhand.proto.SeatSeed;
import dev.evenhand.proto.WireCard;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks a receipt with nothing but a key. The player could have edited the file, so the house is
 * faulted only for what no choice or change of its parts could have brought about.
 */
final class ReceiptCheck {
  private final Receipt receipt;
  private final VerifierKey key;
  private final CheckpointCache cache = new CheckpointCache();
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private final List<String> signed = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();
  private final List<String> unverified = new ArrayList<>();
  private final Account account;

  private ReceiptCheck(Receipt receipt, VerifierKey key) {
    this.receipt = receipt;
    this.key = key;
    account = new Account(receipt);
  }

  static ReceiptReport of(Receipt receipt, VerifierKey key) {
    ReceiptCheck check = new ReceiptCheck(receipt, key);
    try {
      if (receipt.hasCommit()) {
        check.hand();
      }
    } catch (Breach breach) {
      check.unverified.add(breach.detail);
    }
    check.otherCheckpoints();
    return new ReceiptReport(
        check.verdict(),
        key.toString(),
        printable(check.signed),
        printable(check.faults),
        printable(check.unverified),
        printable(check.account.lines()));
  }

  private static List<String> printable(List<String> lines) {
    return lines.stream().map(Printable::of).toList();
  }

  private Verdict verdict() {
    if (!faults.isEmpty()) {
      return Verdict.HOUSE_AT_FAULT;
    } else if (!unverified.isEmpty()) {
      return Verdict.UNVERIFIED;
    } else if (account.disputes()) {
      return Verdict.DISPUTED;
    }
    return receipt.hasCommit() && receipt.hasEnd() ? Verdict.PASS : Verdict.INCOMPLETE;
  }

  private void hand() throws Breach {
    SignedHead first = inLog(receipt.getCommit());
    Entry entry = Deal.entry(receipt.getCommit(), Violation.Kind.BAD_COMMIT);
    Breach.unless(
        entry.hasHandCommit(), Violation.Kind.BAD_COMMIT, "the first entry is not a commit entry");
    signed.add(
        "Entry %d of the log %s commits to hand %d at table %s."
            .formatted(
                receipt.getCommit().getIndex(),
                first.checkpoint().origin(),
                entry.getHandCommit().getHand(),
                entry.getHandCommit().getTable()));
    if (!houseKeeps(() -> Deal.checkedCommit(receipt.getCommit()))) {
      return;
    }
    Deal deal = Deal.read(receipt.getCommit(), receipt.getCommitmentsList());
    signed.addAll(Story.ofCommit(deal));
    account.compare(deal);
    Entry end = receipt.hasEnd() ? end(deal, first) : Entry.getDefaultInstance();
    if (!cut(deal, end)) {
      return;
    }
    cards(deal);
    if (end.hasHandClose()) {
      account.compare(end.getHandClose());
      houseKeeps(
          () ->
              signed.addAll(
                  Story.ofPlay(deal, end.getHandClose(), Replay.check(deal, end.getHandClose()))));
    } else if (!deal.opened().isEmpty()) {
      signed.add(Story.ofCards("Opened", deal.opened()));
    }
    if (end.hasHandVoid()) {
      signed.add(Story.ofVoid(end.getHandVoid()));
      houseKeeps(() -> Ending.checkVoid(deal, end.getHandVoid()));
    }
  }

  private SignedHead inLog(Proven proven) throws Breach {
    SignedHead head = SignedHead.of(proven, key, cache);
    checkpoints.add(head.checkpoint());
    Breach.unless(
        isKnown(Deal.entry(proven, Violation.Kind.BAD_PROOF)),
        Violation.Kind.BAD_PROOF,
        "an entry has fields or values that this release does not know");
    return head;
  }

  private static boolean isKnown(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().allMatch(ReceiptCheck::isKnown);
    }
    if (value instanceof EnumValueDescriptor constant) {
      return constant.getType().findValueByNumber(constant.getNumber()) != null;
    }
    return !(value instanceof Message message)
        || (message.getUnknownFields().asMap().isEmpty()
            && message.getAllFields().values().stream().allMatch(ReceiptCheck::isKnown));
  }

  private Entry end(Deal deal, SignedHead first) throws Breach {
    Proven proven = receipt.getEnd();
    SignedHead last = inLog(proven);
    Breach.unless(
        last.checkpoint().origin().equals(first.checkpoint().origin()),
        Violation.Kind.BAD_PROOF,
        "the two entries are from different logs");
    Entry end = Ending.read(deal, proven);
    signed.add(
        "Entry %d %s the hand."
            .formatted(proven.getIndex(), end.hasHandClose() ? "closes" : "voids"));
    if (proven.getPreviousSize() == first.size() && first.size() < last.size()) {
      first
          .forkFrom(last, proven.getConsistencyList())
          .ifPresent(fork -> unverified.add(fork.detail));
    }
    return end;
  }

  /** Makes the cut if the receipt has the seeds, and returns false if the signed ones are wrong. */
  private boolean cut(Deal deal, Entry end) throws Breach {
    List<ByteString> kept =
        end.getHandVoid().getSeedsList().stream().map(SeatSeed::getSeed).toList();
    if (end.hasHandClose() && !houseKeeps(() -> deal.cut(end.getHandClose().getSeedsList()))) {
      return false;
    }
    if (receipt.getSeedsCount() > 0 || (!deal.isCut() && receipt.getCardsCount() > 0)) {
      deal.cut(receipt.getSeedsCount() > 0 ? receipt.getSeedsList() : kept);
    }
    if (deal.isCut()) {
      signed.add(Story.ofCut(deal));
    }
    return true;
  }

  private void cards(Deal deal) {
    for (WireCard card : receipt.getCardsList()) {
      try {
        if (!card.getReshuffled()) {
          deal.open(card);
        }
      } catch (Breach breach) {
        (breach.kind == Violation.Kind.DUPLICATE_CARD ? faults : unverified).add(breach.detail);
      }
    }
  }

  private void otherCheckpoints() {
    for (String note : receipt.getOtherCheckpointsList()) {
      try {
        Checkpoint other = cache.open(key, note);
        signed.add("The house also signed the checkpoint " + other + ".");
        checkpoints.add(other);
      } catch (VerificationException e) {
        unverified.add(String.valueOf(e.getMessage()));
      }
    }
    Map<String, Checkpoint> bySize = new HashMap<>();
    for (Checkpoint checkpoint : checkpoints) {
      Checkpoint twin = bySize.put(checkpoint.size() + " " + checkpoint.origin(), checkpoint);
      if (twin != null && !twin.equals(checkpoint)) {
        faults.add("the house signed two different logs of " + checkpoint.size() + " entries");
      }
    }
  }

  /** Runs a check that rests on signed things alone. */
  private boolean houseKeeps(Breach.Check check) {
    try {
      check.run();
      return true;
    } catch (Breach breach) {
      faults.add(breach.detail);
      return false;
    }
  }
}
