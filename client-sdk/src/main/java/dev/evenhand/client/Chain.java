package dev.evenhand.client;

import dev.evenhand.proto.Proven;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The checkpoints that one table has sent, each held to be part of one log with those before. */
final class Chain {
  private final Follower follower;
  private String origin = "";
  private @Nullable SignedHead latest;

  Chain(Follower follower) {
    this.follower = follower;
  }

  /** A table never moves to another log, so only the first origin counts. */
  void expect(String named) {
    origin = origin.isEmpty() ? named : origin;
  }

  /**
   * Checks an entry's proofs, which may mean asking for one, and reports what fails. Then it passes
   * on whether the house did sign the entry.
   */
  void admit(Proven proven, HandFile file, Consumer<Boolean> then) {
    SignedHead head;
    try {
      head = SignedHead.of(proven, follower.session.key(), follower.session.threads.checkpoints);
      expect(head.checkpoint().origin());
      Breach.unless(
          origin.equals(head.checkpoint().origin()),
          Violation.Kind.BAD_SIGNATURE,
          "the checkpoint is of another log than this table's");
    } catch (Breach breach) {
      follower.report(file, breach);
      then.accept(false);
      return;
    }
    SignedHead known = latest == null ? head : latest;
    Consumer<Optional<Breach>> conclude =
        wrong -> {
          wrong.ifPresent(
              breach -> {
                file.otherCheckpoints.add(known.note());
                follower.report(file, breach);
              });
          if (head.size() >= known.size() || wrong.isPresent()) {
            latest = head;
            follower.session.crossCheck.saw(follower, head);
          }
          then.accept(true);
        };
    if (head.size() == known.size()) {
      conclude.accept(known.forkFrom(head, List.of()));
    } else if (head.size() > known.size() && proven.getPreviousSize() == known.size()) {
      conclude.accept(known.forkFrom(head, proven.getConsistencyList()));
    } else {
      boolean grew = head.size() > known.size();
      follower.hold();
      (grew ? known : head)
          .demandProof(
              grew ? head : known,
              follower,
              conclude.andThen(unused -> follower.release()),
              () -> {});
    }
  }
}
