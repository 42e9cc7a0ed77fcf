package dev.evenhand.client;

import com.google.protobuf.ByteString;
import dev.evenhand.core.log.VerifierKey;
import dev.evenhand.proto.Complaint;
import dev.evenhand.proto.DealtSeat;
import dev.evenhand.proto.HandCommit;
import dev.evenhand.proto.Proven;
import dev.evenhand.proto.Receipt;
import dev.evenhand.proto.Testimony;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that a client has gathered about one hand, from which its receipt is made. */
final class HandFile {
  final long number;
  final Proven proven;
  final List<ByteString> commitments;
  final List<String> otherCheckpoints = new ArrayList<>(0);
  final OwnMoves moves = new OwnMoves();

  /** Present once the commit entry is known to be signed and well formed. */
  @Nullable Deal deal;

  /** Present for as long as the hand can be followed. */
  @Nullable Play play;

  /** This player's, or 0 if not dealt in. */
  int seat;

  ByteString seedHash = ByteString.EMPTY;
  @Nullable ByteString seed;
  ByteString revealed = ByteString.EMPTY;
  boolean seedAccepted;
  @Nullable Proven end;

  private final VerifierKey key;
  private final String player;
  private final String table;
  private final List<Complaint> complaints = new ArrayList<>(0);

  HandFile(
      VerifierKey key,
      String player,
      String table,
      long number,
      Proven proven,
      List<ByteString> commitments) {
    this.key = key;
    this.player = player;
    this.table = table;
    this.number = number;
    this.proven = proven;
    this.commitments = commitments;
  }

  /** Reads the commit entry, which the house is known to have signed. */
  Deal read() throws Breach {
    Deal read = Deal.read(proven, commitments);
    HandCommit commit = read.commit;
    Breach.unless(
        commit.getTable().equals(table) && commit.getHand() == number,
        Violation.Kind.BAD_COMMIT,
        "the commit entry is for another table or hand");
    for (DealtSeat dealt : commit.getSeatsList()) {
      seat = dealt.getPlayer().equals(player) ? dealt.getSeat() : seat;
    }
    deal = read;
    return read;
  }

  /** Notes a breach, and returns false if the hand has one of that kind already. */
  boolean complain(Breach breach) {
    String kind = breach.kind.name();
    return complaints.stream().noneMatch(earlier -> earlier.getKind().equals(kind))
        && complaints.add(Complaint.newBuilder().setKind(kind).setDetail(breach.detail).build());
  }

  boolean isClean() {
    return complaints.isEmpty();
  }

  boolean needsReceipt() {
    return seat != 0 || !isClean();
  }

  HandReceipt receipt() {
    Receipt.Builder receipt =
        Receipt.newBuilder()
            .setVersion(1)
            .setLogKey(key.toString())
            .addAllCommitments(commitments)
            .addAllOtherCheckpoints(otherCheckpoints)
            .setTestimony(
                Testimony.newBuilder()
                    .setPlayer(player)
                    .setSeat(seat)
                    .setSeedHash(seedHash)
                    .setSeed(revealed)
                    .addAllActions(moves.witnessed())
                    .addAllComplaints(complaints));
    if (proven.getSerializedSize() > 0) {
      receipt.setCommit(proven);
    }
    if (end != null) {
      receipt.setEnd(end);
    }
    if (deal != null) {
      receipt.addAllSeeds(deal.seeds()).addAllCards(deal.opened());
    }
    return new HandReceipt(receipt.build(), table, number);
  }
}
