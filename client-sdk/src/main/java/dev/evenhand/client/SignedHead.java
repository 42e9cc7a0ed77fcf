package dev.evenhand.client;

import com.google.protobuf.ByteString;
import dev.evenhand.core.log.Checkpoint;
import dev.evenhand.core.log.Merkle;
import dev.evenhand.core.log.VerificationException;
import dev.evenhand.core.log.VerifierKey;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.GetConsistency;
import dev.evenhand.proto.Proven;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A checkpoint whose signature has been checked, with the note that proves it. */
record SignedHead(String note, Checkpoint checkpoint) {
  /** Checks the signature of an entry's checkpoint, and that the entry is in that tree. */
  static SignedHead of(Proven proven, VerifierKey key, CheckpointCache cache) throws Breach {
    Checkpoint checkpoint;
    try {
      checkpoint = cache.open(key, proven.getCheckpoint());
    } catch (VerificationException e) {
      throw new Breach(Violation.Kind.BAD_SIGNATURE, String.valueOf(e.getMessage()));
    }
    try {
      Merkle.checkInclusion(
          proven.getIndex(),
          checkpoint.size(),
          Merkle.leafHash(proven.getEntry().toByteArray()),
          arrays(proven.getInclusionList()),
          checkpoint.root());
    } catch (VerificationException e) {
      throw new Breach(
          Violation.Kind.BAD_PROOF, "the entry is not in the signed log: " + e.getMessage());
    }
    return new SignedHead(proven.getCheckpoint(), checkpoint);
  }

  static List<byte[]> arrays(List<ByteString> hashes) {
    List<byte[]> arrays = new ArrayList<>(hashes.size());
    hashes.forEach(hash -> arrays.add(hash.toByteArray()));
    return arrays;
  }

  long size() {
    return checkpoint.size();
  }

  /** Returns what is wrong if the proof does not show that {@code later} starts with this tree. */
  Optional<Breach> forkFrom(SignedHead later, List<ByteString> proof) {
    try {
      Merkle.checkConsistency(
          size(), later.size(), checkpoint.root(), later.checkpoint.root(), arrays(proof));
      return Optional.empty();
    } catch (VerificationException e) {
      return Optional.of(
          new Breach(
              Violation.Kind.LOG_FORKED,
              size() == later.size()
                  ? "the house signed two different logs of " + size() + " entries"
                  : "the log of "
                      + later.size()
                      + " entries does not extend the one of "
                      + size()));
    }
  }

  /** Asks the house to show that {@code later} starts with this tree, and says what is wrong. */
  void demandProof(
      SignedHead later, Follower follower, Consumer<Optional<Breach>> verdict, Runnable onGone) {
    GetConsistency.Builder request =
        GetConsistency.newBuilder()
            .setOrigin(checkpoint.origin())
            .setFromSize(size())
            .setToSize(later.size());
    new Demand(
            follower,
            ClientMessage.newBuilder().setGetConsistency(request),
            answer -> verdict.accept(forkFrom(later, answer.getConsistency().getProofList())),
            why ->
                verdict.accept(
                    Optional.of(
                        new Breach(
                            Violation.Kind.PROOF_WITHHELD,
                            "the house would not prove that the log of "
                                + later.size()
                                + " entries extends the one of "
                                + size()
                                + ": "
                                + why))),
            onGone)
        .send();
  }
}
