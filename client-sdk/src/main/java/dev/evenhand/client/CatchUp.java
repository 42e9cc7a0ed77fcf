package dev.evenhand.client;

import dev.evenhand.proto.RecentHand;
import java.util.Iterator;
import java.util.List;

/** Looks up the player's hands at one table that ended while there was no connection. */
final class CatchUp {
  private final Follower follower;

  /** The hands up to this one need not be looked for, and none need be before the first join. */
  private long accountedFor = -1;

  /** The latest hand that was learnt of afterwards, and whose messages may still be queued. */
  private long caughtUpTo;

  CatchUp(Follower follower) {
    this.follower = follower;
  }

  boolean hasBegun() {
    return accountedFor >= 0;
  }

  /** Only the first join counts. */
  void beginAfter(long hand) {
    accountedFor = hasBegun() ? accountedFor : hand;
  }

  void accountFor(long hand) {
    accountedFor = Math.max(accountedFor, hand);
  }

  boolean endedWith(long hand) {
    return hand == caughtUpTo;
  }

  /**
   * Finishes the player's hands up to one, while the table's messages wait.
   *
   * @param allEnded whether a later commit entry shows that every hand up to this one has ended
   */
  void through(long last, boolean allEnded, Runnable then) {
    Hands hands = follower.hands;
    HandFile watched = hands.open();
    if (watched != null && watched.seat == 0) {
      hands.abandon();
    }
    HandFile own = hands.open();
    if (own == null && (last <= accountedFor || !follower.isSeated() || !follower.knowsRules())) {
      then.run();
      return;
    }
    follower.hold();
    follower.past.between(
        own == null ? accountedFor + 1 : own.number,
        last,
        (found, complete) -> {
          if (!complete) {
            giveUpOnAllBut(found);
          }
          finishAll(
              found.iterator(),
              () -> {
                HandFile left = hands.open();
                if (allEnded && left != null && left.number <= last) {
                  hands.neverEnded(
                      left, "the house has gone on to a later hand, and shows no end of this one");
                }
                accountFor(last);
                then.run();
                follower.release();
              });
        });
  }

  private void giveUpOnAllBut(List<RecentHand> found) {
    // No hand can have been played without this client, unless it gives no seeds.
    if (!follower.session.settings.contributes()) {
      follower.stack.forget();
    }
    HandFile open = follower.hands.open();
    if (open != null && (found.isEmpty() || PastHands.number(found.get(0)) != open.number)) {
      follower.hands.abandon();
    }
  }

  private void finishAll(Iterator<RecentHand> missed, Runnable then) {
    if (!missed.hasNext()) {
      then.run();
      return;
    }
    Hands hands = follower.hands;
    HandFile open = hands.open();
    RecentHand recent = missed.next();
    long number = PastHands.number(recent);
    caughtUpTo = number;
    Runnable next = () -> finishAll(missed, then);
    if (open != null && open.number == number) {
      hands.finish(open, recent.getEnd(), recent.getEventsList(), next);
      return;
    }
    if (open != null) {
      hands.neverEnded(
          open, "the house has ended hand " + number + ", and shows no end of this one");
      hands.abandon();
    }
    HandFile file = follower.newFile(number, recent.getCommit(), recent.getCommitmentsList());
    follower.chain.admit(
        recent.getCommit(),
        file,
        signed -> {
          Deal deal = signed ? hands.read(file) : null;
          if (deal != null) {
            file.play = new Play(follower, file, deal);
          }
          hands.finish(file, recent.getEnd(), recent.getEventsList(), next);
        });
  }
}
