package dev.evenhand.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.client.EvenhandClient;
import dev.evenhand.client.RefusedException;
import dev.evenhand.client.RefusedException.Reason;
import dev.evenhand.client.Table;
import dev.evenhand.proto.ChipsMoved;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** A player who keeps buying in, topping up and cashing out, alone at a table, in new amounts. */
final class Visitor {
  private static final long PAUSE_MILLIS = 50;

  private final EvenhandClient client;
  private final String table;
  private final Promises promises;
  private final CompletableFuture<Void> finished;
  private volatile boolean leaving;

  Visitor(EvenhandClient client, String table, Promises promises) {
    this.client = client;
    this.table = table;
    this.promises = promises;
    finished = CompletableFuture.runAsync(this::run, task -> new Thread(task, "visitor").start());
  }

  /** Completes after one more visit at most, with the chips back in the wallet. */
  CompletableFuture<Void> leave() {
    leaving = true;
    return finished;
  }

  private void run() {
    long chips = 200;
    do {
      visit(chips);
      chips += 2;
      Patience.pause(PAUSE_MILLIS);
    } while (!leaving);
  }

  private void visit(long chips) {
    Table seat = client.sit(table, chips).join();
    promises.moved(client.player(), ChipsMoved.Kind.KIND_BUY_IN, chips);
    boolean toppedUp = topUp(seat, chips + 1);
    seat.leave().join();
    if (toppedUp) {
      promises.moved(client.player(), ChipsMoved.Kind.KIND_TOP_UP, chips + 1);
      promises.moved(client.player(), ChipsMoved.Kind.KIND_CASH_OUT, 2 * chips + 1);
    }
  }

  /** The SDK repeats the other two requests by itself, but never this one. */
  private static boolean topUp(Table seat, long chips) {
    try {
      seat.topUp(chips).join();
      return true;
    } catch (CompletionException e) {
      assertThat(((RefusedException) e.getCause()).reason())
          .isIn(Reason.OUTCOME_UNKNOWN, Reason.UNAVAILABLE);
      return false;
    }
  }
}
