package dev.evenhand.client;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.evenhand.proto.Proven;
import dev.evenhand.proto.Rules;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.proto.TableState;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One table as a client follows it. Its messages are dealt with strictly in order, so they queue
 * while a check waits for something from the server.
 */
final class Follower {
  private static final int MAX_QUEUED = 100_000;

  final Session session;
  final String id;
  final Table table;
  final Route route;
  final TableRequests requests = new TableRequests(this);
  final Chain chain = new Chain(this);
  final Hands hands = new Hands(this);
  final PastHands past = new PastHands(this);
  final Seeds seeds;
  final StackWatch stack = new StackWatch();

  private final Queue<Runnable> inbox = new ArrayDeque<>();
  private TableState state = TableState.getDefaultInstance();
  private volatile @Nullable TableView view;

  /** The rules when the seat was taken. Only the player's own buy-in makes a fresh start. */
  private @Nullable Rules agreedRules;

  private long entriesReceived;
  private long latestReceived;
  private int holds;
  private boolean draining;
  private boolean ended;

  Follower(Session session, String id) {
    this.session = session;
    this.id = id;
    table = new Table(session, this);
    route = new Route(session, this);
    seeds = new Seeds(session.settings.contributes());
  }

  boolean hasView() {
    return view != null;
  }

  TableView view() {
    return requireNonNull(view);
  }

  TableState state() {
    return state;
  }

  boolean isSeated() {
    return state.getYourSeat() != 0;
  }

  /** Whether this release can check the table's hands. If not, it takes no part in them. */
  boolean knowsRules() {
    return hasView() && view().info().rules().game() != Game.UNKNOWN;
  }

  /** Whether a hand may have these rules: those advertised, and for a player those sat down to. */
  boolean allows(Rules rules, boolean dealtIn) {
    return rules.equals(state.getConfig().getRules())
        && (!dealtIn || agreedRules == null || rules.equals(agreedRules));
  }

  boolean hasEnded() {
    return ended;
  }

  /** Goes up for as long as the house is writing to its log. */
  long entriesReceived() {
    return entriesReceived;
  }

  /** The latest hand that the server has announced, though its turn may not have come. */
  long latestReceived() {
    return latestReceived;
  }

  void show(UnaryOperator<TableView> change) {
    TableView current = view;
    view = current == null ? null : change.apply(current);
  }

  void emit(Event event) {
    session.outbox.emit(event);
  }

  void report(HandFile file, Breach breach) {
    if (file.complain(breach)) {
      session.outbox.report(
          new Violation(breach.kind, id, file.number, breach.detail, file.receipt()));
    }
  }

  /** Runs a check after which the hand can still be followed, and reports what it finds. */
  void check(HandFile file, Breach.Check check) {
    try {
      check.run();
    } catch (Breach breach) {
      report(file, breach);
    }
  }

  HandFile newFile(long number, Proven commit, List<ByteString> commitments) {
    return new HandFile(session.key(), session.player(), id, number, commit, commitments);
  }

  /** For a violation that concerns no hand. */
  HandFile blankFile() {
    return newFile(0, Proven.getDefaultInstance(), List.of());
  }

  void receive(ServerMessage message) {
    entriesReceived += message.hasHandCommitted() || message.hasHandEnded() ? 1 : 0;
    latestReceived = Math.max(latestReceived, message.getHandCommitted().getHand());
    if (message.hasTableLost()) {
      route.restart(null);
    } else if (inbox.size() >= MAX_QUEUED) {
      end(
          new RefusedException(
              RefusedException.Reason.UNAVAILABLE,
              "the table ran on too far while the server held back an answer"));
    } else {
      inOrder(() -> handle(message));
    }
  }

  private void handle(ServerMessage message) {
    if (message.hasTableState()) {
      changed(message.getTableState());
    } else if (message.hasSaid()) {
      emit(new Event.Chat(table, message.getSaid().getPlayer(), message.getSaid().getText()));
    } else if (message.hasHandCommitted()) {
      hands.committed(message.getHandCommitted());
    } else if (message.hasHandUpdate()) {
      hands.updated(message.getHandUpdate());
    } else {
      hands.ended(message.getHandEnded());
    }
  }

  private void changed(TableState next) {
    Rules rules = next.getConfig().getRules();
    if (next.getYourSeat() != 0 && agreedRules == null) {
      agreedRules = rules;
      if (!requests.isSitting()) {
        seeds.inheritThrough(next.getLastHand() + 1);
      }
    } else if (next.getYourSeat() != 0 && !Objects.equals(rules, agreedRules)) {
      report(
          blankFile(),
          new Breach(Violation.Kind.BAD_COMMIT, "the table's rules changed under a seated player"));
    }
    state = next;
    chain.expect(next.getOrigin());
    hands.stated(next.getLastHand());
    TableView old = view;
    view = Views.table(next, old == null ? Optional.empty() : old.hand());
    emit(new Event.TableChanged(table, view()));
  }

  void buyingIn() {
    agreedRules = null;
    stack.startAfresh();
  }

  /** The seat is this client's own, whether or not the table has shown it yet. */
  void tookSeat() {
    agreedRules = Objects.requireNonNullElse(agreedRules, state.getConfig().getRules());
  }

  /** A Join or a Sit is on its way, so the table's state and its hand will be told again. */
  void joining() {
    inOrder(hands::joining);
  }

  void joined(boolean offerSeed) {
    inOrder(
        () -> {
          if (offerSeed) {
            requests.offerSeed();
          }
          hands.joined();
        });
  }

  void interrupted() {
    inOrder(hands::interrupted);
  }

  /** Runs a step after everything that has arrived so far. */
  void inOrder(Runnable step) {
    inbox.add(step);
    drain();
  }

  /** Keeps later steps waiting until {@link #release}. */
  void hold() {
    holds++;
  }

  void release() {
    holds--;
    drain();
  }

  private void drain() {
    if (draining) {
      return;
    }
    draining = true;
    try {
      while ((holds == 0 || ended) && !inbox.isEmpty()) {
        inbox.remove().run();
      }
    } finally {
      draining = false;
    }
  }

  void tick(long nowNanos) {
    if (holds == 0 && route.isIdle()) {
      end(
          new RefusedException(
              RefusedException.Reason.CLOSED, "the client does not follow this table"));
    } else {
      hands.tick(nowNanos, holds == 0 && route.isReady());
    }
  }

  void end(RefusedException cause) {
    if (ended) {
      return;
    }
    ended = true;
    session.forget(this);
    hands.abandon();
    route.close(cause);
    // Requests that were waiting their turn must still be answered.
    drain();
    if (hasView()) {
      emit(new Event.TableLeft(table, String.valueOf(cause.getMessage())));
    }
  }
}
