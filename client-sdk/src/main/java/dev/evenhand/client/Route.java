package dev.evenhand.client;

import static java.util.Objects.requireNonNull;

import dev.evenhand.client.RefusedException.Reason;
import dev.evenhand.proto.Refusal;
import dev.evenhand.proto.ServerMessage;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gets requests to whichever server has one table, or the lobby. It holds them while there is no
 * connection, follows redirects, and joins the table again after a break.
 */
final class Route {
  private static final int MAX_CALLS = 1_000;

  /** A server that is starting or stopping may not know a table. This is about half a minute. */
  private static final int MAX_SEARCHES = 50;

  private final Session session;
  private final @Nullable Follower follower;
  private final Set<Call> calls = new LinkedHashSet<>();

  /** Where a redirect pointed, or null for the main server. */
  private @Nullable Endpoint target;

  private @Nullable Connection connection;
  private @Nullable Call rejoin;
  private @Nullable RefusedException closed;
  private boolean following;
  private boolean ready;
  private boolean backingOff;
  private int failures;

  Route(Session session, @Nullable Follower follower) {
    this.session = session;
    this.follower = follower;
  }

  boolean uses(Connection other) {
    return other.equals(connection);
  }

  boolean isReady() {
    return ready;
  }

  /** Whether the route has no table to keep joined and nothing to send. */
  boolean isIdle() {
    return !following && calls.isEmpty();
  }

  void send(Call call) {
    boolean connected = connection != null && connection.isOpen();
    if (closed != null) {
      call.onFailure.accept(closed);
    } else if (calls.size() >= MAX_CALLS) {
      call.onFailure.accept(
          new RefusedException(Reason.RATE_LIMITED, "1,000 requests are waiting already"));
    } else if (call.retry == Call.Retry.WHILE_CONNECTED && !connected) {
      call.onFailure.accept(lostAnswer());
    } else {
      calls.add(call);
      call.timer =
          session.timer(
              session.settings.requestTimeout().plus(call.extraTime),
              () ->
                  fail(
                      call,
                      new RefusedException(Reason.TIMED_OUT, "the server did not answer in time")));
      if (ready || call.retry == Call.Retry.WHILE_CONNECTED) {
        transmit(call);
      } else {
        attach();
      }
    }
  }

  /** Takes up the connection that this route needs, if there is one yet. */
  void attach() {
    if (closed != null || backingOff || ready || rejoin != null) {
      return;
    }
    connection = session.servers.connection(target);
    if (connection == null || !connection.isOpen()) {
      return;
    }
    if (following && follower != null) {
      rejoin =
          new Call(
              follower.requests.joinRequest(),
              Call.Retry.WHILE_CONNECTED,
              done -> becomeReady(),
              this::rejoinFailed);
      send(rejoin);
    } else {
      becomeReady();
    }
  }

  private void becomeReady() {
    rejoin = null;
    ready = true;
    for (Call call : List.copyOf(calls)) {
      if (call.id == 0) {
        transmit(call);
      }
    }
  }

  private void rejoinFailed(RefusedException refused) {
    rejoin = null;
    switch (refused.reason()) {
      case NO_SUCH_TABLE, TABLE_CLOSED, TABLE_FULL, BAD_REQUEST ->
          requireNonNull(follower).end(refused);
      default -> {
        if (connection != null) {
          restart(null);
        }
      }
    }
  }

  private void transmit(Call call) {
    if (connection != null && connection.isOpen()) {
      if (call.follows() && follower != null) {
        follower.joining();
      }
      call.attempts++;
      call.id = connection.ask(call.request, answer -> answered(call, answer));
    }
  }

  private void answered(Call call, ServerMessage answer) {
    call.id = 0;
    if (answer.hasRefusal()) {
      refused(call, answer.getRefusal());
      return;
    }
    finish(call);
    failures = 0;
    if (call.follows() && follower != null) {
      following = true;
      follower.joined(call.request.hasJoin());
    }
    call.onAnswer.accept(answer);
  }

  private void refused(Call call, Refusal refusal) {
    RefusedException refused = RefusedException.of(refusal);
    Reason reason = refused.reason();
    if (reason == Reason.WRONG_SERVER && follower != null) {
      restart(Endpoint.of(refusal.getRedirect()).orElse(null));
    } else if (reason == Reason.NO_SUCH_TABLE && following && failures < MAX_SEARCHES) {
      restart(null);
    } else if (call.retry != Call.Retry.NEVER
        && (reason == Reason.RATE_LIMITED || reason == Reason.UNAVAILABLE)) {
      session.after(
          Session.backOff(call.attempts),
          () -> {
            if (call.id == 0
                && calls.contains(call)
                && (ready || call.retry == Call.Retry.WHILE_CONNECTED)) {
              transmit(call);
            }
          });
    } else {
      fail(call, refused);
    }
  }

  /** Lets go of the connection, and starts over after a pause, at a server or at the main one. */
  void restart(@Nullable Endpoint next) {
    Connection old = connection;
    connection = null;
    target = next;
    ready = false;
    for (Call call : List.copyOf(calls)) {
      boolean sent = call.id != 0;
      if (sent && old != null) {
        old.forget(call.id);
      }
      call.id = 0;
      if (call.retry == Call.Retry.WHILE_CONNECTED || (sent && call.retry == Call.Retry.NEVER)) {
        fail(call, lostAnswer());
      }
    }
    if (follower != null) {
      follower.interrupted();
    }
    if (!backingOff) {
      backingOff = true;
      // A failover must not wait for the longest pause, nor a redirect for a long one.
      session.after(
          Session.backOff(Math.min(failures++, next == null ? 5 : 2)),
          () -> {
            backingOff = false;
            attach();
          });
    }
  }

  private static RefusedException lostAnswer() {
    return new RefusedException(
        Reason.OUTCOME_UNKNOWN, "the connection broke before the answer came");
  }

  private void fail(Call call, RefusedException refused) {
    if (finish(call)) {
      call.onFailure.accept(refused);
    }
  }

  private boolean finish(Call call) {
    if (call.timer != null) {
      call.timer.cancel(false);
    }
    if (call.id != 0 && connection != null) {
      connection.forget(call.id);
    }
    return calls.remove(call);
  }

  void close(RefusedException cause) {
    closed = cause;
    ready = false;
    List.copyOf(calls).forEach(call -> fail(call, cause));
    connection = null;
  }
}
