package dev.evenhand.client;

import com.google.protobuf.ByteString;
import dev.evenhand.proto.DealtSeat;
import dev.evenhand.proto.HandCommitted;
import dev.evenhand.proto.HandEnded;
import dev.evenhand.proto.HandEvent;
import dev.evenhand.proto.HandUpdate;
import dev.evenhand.proto.Proven;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.proto.Turn;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One table's hands, in order: each is begun by a commit entry and must be seen to end. */
final class Hands {
  private static final long MAX_TICK_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Follower follower;
  private final CatchUp catchUp;
  private @Nullable HandFile open;
  private ByteString latestEntry = ByteString.EMPTY;

  /** The number of the latest commit entry that this client has seen. */
  private long latestSeen;

  /** The number of the latest hand, as the server gave it on the latest join. */
  private long latestAtJoin;

  private boolean joining;
  private boolean away;
  private long tickNanos = System.nanoTime();
  private long stalledNanos;

  Hands(Follower follower) {
    this.follower = follower;
    catchUp = new CatchUp(follower);
  }

  @Nullable HandFile open() {
    return open;
  }

  long latest() {
    return Math.max(latestSeen, latestAtJoin);
  }

  void interrupted() {
    away = catchUp.hasBegun();
  }

  void joining() {
    joining = true;
  }

  void stated(long lastHand) {
    if (joining) {
      latestAtJoin = lastHand;
      catchUp.beginAfter(lastHand);
    }
  }

  void joined() {
    joining = false;
    if (away) {
      catchUp.through(latestAtJoin, false, () -> {});
    }
  }

  void committed(HandCommitted message) {
    HandFile file = open;
    boolean repeated = message.getCommit().getEntry().equals(latestEntry);
    if (follower.hasEnded()
        || !follower.knowsRules()
        || (repeated && file == null && (joining || catchUp.endedWith(latestSeen)))) {
      return;
    }
    if (repeated && file != null) {
      away = false;
      reveal(file, message);
    } else if (away) {
      catchUp.through(message.getHand() - 1, true, () -> begin(message));
    } else {
      begin(message);
    }
  }

  private void begin(HandCommitted message) {
    away = false;
    long number = message.getHand();
    HandFile file = follower.newFile(number, message.getCommit(), message.getCommitmentsList());
    if (open != null && number > open.number) {
      neverEnded(open, "the house began hand " + number + " without ending this one");
    }
    abandon();
    long least = Math.max(latestSeen + 1, latestAtJoin);
    long most = latest() + 1;
    open = file;
    latestSeen = Math.max(latestSeen, number);
    stalledNanos = 0;
    follower.chain.admit(
        message.getCommit(),
        file,
        signed -> {
          Deal deal = signed ? read(file) : null;
          if (number < least || number > most) {
            follower.report(
                file,
                new Breach(
                    Violation.Kind.WRONG_HAND_NUMBER, "hand " + most + " was due, not " + number));
          }
          if (deal == null) {
            return;
          }
          if (!follower.allows(deal.commit.getRules(), file.seat != 0)) {
            follower.report(
                file,
                new Breach(
                    Violation.Kind.BAD_COMMIT,
                    "the commit entry's rules are not those that the table advertised"));
          }
          reveal(file, message);
          file.play = new Play(follower, file, deal);
          HandView view = file.play.view(Turn.getDefaultInstance());
          follower.show(table -> Views.with(table, Optional.of(view)));
          String root =
              HexFormat.of().formatHex(deal.commit.getShuffles(0).getCardsRoot().toByteArray());
          follower.emit(new Event.HandStarted(follower.table, view, deal.index, root));
        });
  }

  /** Takes a signed commit entry as the table's next, and checks this player's part in it. */
  @Nullable Deal read(HandFile file) {
    latestSeen = Math.max(latestSeen, file.number);
    latestEntry = file.proven.getEntry();
    catchUp.accountFor(file.number);
    Deal deal;
    try {
      deal = file.read();
    } catch (Breach breach) {
      follower.report(file, breach);
      follower.stack.forget();
      return null;
    }
    if (file.seat != 0) {
      DealtSeat own = deal.seat(file.seat);
      boolean inherited = follower.seeds.isInherited(file.number) && file.number <= latestAtJoin;
      file.moves.firstOwn = inherited ? Integer.MAX_VALUE : 0;
      follower.check(
          file,
          () -> {
            file.seed = follower.seeds.spend(file.number, own.getSeedHash());
            file.seedHash = file.seed == null ? ByteString.EMPTY : own.getSeedHash();
          });
      // While a buy-in is under way, a hand that is looked up is one of an earlier seat.
      if (!follower.requests.isSitting()) {
        follower.check(file, () -> follower.stack.dealtIn(file.number, own.getStack()));
      }
    }
    return deal;
  }

  private void reveal(HandFile file, HandCommitted message) {
    if (message.getWantsSeed() && file.seed != null && file.isClean()) {
      follower.requests.reveal(file, file.seed);
    }
  }

  void updated(HandUpdate update) {
    HandFile file = open;
    Play play = file == null || file.number != update.getHand() ? null : file.play;
    if (file == null || play == null) {
      return;
    }
    try {
      stalledNanos = play.update(update) ? 0 : stalledNanos;
      file.moves.firstOwn = Math.min(file.moves.firstOwn, file.moves.watched.size());
    } catch (Breach breach) {
      file.play = null;
      follower.report(file, breach);
    }
  }

  void ended(HandEnded message) {
    HandFile file = open;
    if (file != null && file.number == message.getHand()) {
      finish(file, message.getEnd(), List.of(), () -> {});
    }
  }

  void finish(HandFile file, Proven end, List<HandEvent> retold, Runnable then) {
    follower.past.conclude(
        file,
        end,
        retold,
        concluded -> {
          Optional<HandReceipt> receipt = putAway(file);
          concluded.ifPresentOrElse(
              result -> announce(file, result, receipt), () -> missed(file, receipt));
          then.run();
        });
  }

  private void announce(HandFile file, HandResult result, Optional<HandReceipt> receipt) {
    // A hand that is learnt of afterwards is older than the stacks that the join brought.
    if (!away) {
      follower.show(table -> Views.after(table, result));
    }
    result.player(file.seat).ifPresent(own -> follower.stack.paid(own.stack()));
    if (result.voidReason().isEmpty()) {
      follower.emit(new Event.HandEnded(follower.table, result, receipt));
      return;
    }
    if (file.seat != 0) {
      follower.requests.offerSeed();
    }
    follower.emit(
        new Event.HandVoided(
            follower.table, result, file.deal != null && file.deal.isCut(), receipt));
  }

  void neverEnded(HandFile file, String detail) {
    follower.report(file, new Breach(Violation.Kind.HAND_NOT_ENDED, detail));
  }

  /** Counts only time in which the server could have been heard, and this process was running. */
  void tick(long nowNanos, boolean listening) {
    long elapsed = Math.max(0, Math.min(nowNanos - tickNanos, MAX_TICK_NANOS));
    tickNanos = nowNanos;
    HandFile file = open;
    if (file == null || !listening) {
      return;
    }
    TableConfig config = follower.state().getConfig();
    Duration limit =
        follower
            .session
            .settings
            .patience()
            .plus(Views.millis(config.getActionMillis()))
            .plus(Views.millis(config.getTimeBankMillis()));
    stalledNanos += elapsed;
    if (stalledNanos > limit.toNanos()) {
      neverEnded(
          file,
          "the hand has stood still for "
              + limit.toSeconds()
              + " s, while the server was answering");
    } else if (away) {
      follower.inOrder(this::joined);
    }
  }

  /** Stops following the open hand, and keeps what there is of it. */
  void abandon() {
    HandFile file = open;
    if (file != null) {
      missed(file, putAway(file));
    }
  }

  private Optional<HandReceipt> putAway(HandFile file) {
    open = null;
    follower.show(table -> Views.with(table, Optional.empty()));
    Optional<HandReceipt> receipt =
        file.needsReceipt() ? Optional.of(file.receipt()) : Optional.empty();
    receipt.ifPresent(follower.session.outbox::save);
    return receipt;
  }

  private void missed(HandFile file, Optional<HandReceipt> receipt) {
    if (receipt.isPresent()) {
      follower.stack.forget();
    }
    follower.emit(new Event.HandMissed(follower.table, file.number, receipt));
  }
}
