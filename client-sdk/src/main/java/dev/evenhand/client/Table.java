package dev.evenhand.client;

import dev.evenhand.core.text.Printable;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Say;
import dev.evenhand.proto.SeatOptions;
import dev.evenhand.proto.SetOptions;
import dev.evenhand.proto.SitIn;
import dev.evenhand.proto.SitOut;
import java.util.concurrent.CompletableFuture;

/**
 * A table that a client follows, from a seat or as a spectator. Safe to use from any thread. Its
 * futures behave as those of {@link EvenhandClient}.
 */
public final class Table {
  private final Session session;
  private final Follower follower;

  Table(Session session, Follower follower) {
    this.session = session;
    this.follower = follower;
  }

  /** The table's id. */
  public String id() {
    return follower.id;
  }

  /** The table as it is now. It holds no card that has failed a check. */
  public TableView view() {
    return follower.view();
  }

  /**
   * Makes a move. It counts for that decision only, so it is never applied twice or to a later
   * turn, though the SDK sends it again after a dropped connection.
   */
  public CompletableFuture<Void> act(Decision decision, Move move) {
    return session.request(reply -> follower.requests.act(decision, move, reply));
  }

  /**
   * Adds chips from the wallet, after the hand in play. It is never sent twice: if the answer is
   * lost, it fails with {@code OUTCOME_UNKNOWN}, and the stack and the wallet show what happened.
   */
  public CompletableFuture<Void> topUp(long chips) {
    return session.request(reply -> follower.requests.topUp(chips, reply));
  }

  /** Keeps the seat, but takes no cards from the next hand on. */
  public CompletableFuture<Void> sitOut() {
    return repeatable(ClientMessage.newBuilder().setSitOut(SitOut.newBuilder().setTable(id())));
  }

  /** Takes cards again, after sitting out by choice, by the clock or for a late seed. */
  public CompletableFuture<Void> sitIn() {
    return repeatable(ClientMessage.newBuilder().setSitIn(SitIn.newBuilder().setTable(id())));
  }

  /** Changes the standing choices that {@link SeatRequest} describes. */
  public CompletableFuture<Void> setOptions(boolean waitForBigBlind, boolean straddle) {
    SeatOptions options = Views.options(waitForBigBlind, straddle);
    return repeatable(
        ClientMessage.newBuilder()
            .setSetOptions(SetOptions.newBuilder().setTable(id()).setOptions(options)));
  }

  /** Says up to 280 characters to the table. For seated players only. */
  public CompletableFuture<Void> say(String text) {
    ClientMessage.Builder say =
        ClientMessage.newBuilder().setSay(Say.newBuilder().setTable(id()).setText(text));
    return session.request(reply -> follower.route.send(Call.of(say, Call.Retry.NEVER, reply)));
  }

  /** Stops following. A seated player checks or folds through the hand, and is then cashed out. */
  public CompletableFuture<Void> leave() {
    return session.request(follower.requests::leave);
  }

  private CompletableFuture<Void> repeatable(ClientMessage.Builder request) {
    return session.request(
        reply -> follower.route.send(Call.of(request, Call.Retry.ALWAYS, reply)));
  }

  @Override
  public String toString() {
    return "Table[" + Printable.of(id()) + "]";
  }
}
