package dev.evenhand.client;

import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.ServerMessage;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One request, from when it is made until it is answered or given up. */
final class Call {
  /** When a request may be sent again. Any is sent on to the server that a redirect names. */
  enum Retry {
    /** Twice is not the same as once. */
    NEVER,
    /** It means something only on this connection, where it is repeated if the server is busy. */
    WHILE_CONNECTED,
    ALWAYS
  }

  final ClientMessage.Builder request;
  final Retry retry;
  final Consumer<ServerMessage> onAnswer;
  final Consumer<RefusedException> onFailure;
  Duration extraTime = Duration.ZERO;

  /** The request id on the current connection, or 0 while it waits to be sent. */
  long id;

  int attempts;
  @Nullable Future<?> timer;

  Call(
      ClientMessage.Builder request,
      Retry retry,
      Consumer<ServerMessage> onAnswer,
      Consumer<RefusedException> onFailure) {
    this.request = request;
    this.retry = retry;
    this.onAnswer = onAnswer;
    this.onFailure = onFailure;
  }

  static Call of(ClientMessage.Builder request, Retry retry, Reply<Void> reply) {
    return new Call(request, retry, answer -> reply.succeed(null), reply::fail);
  }

  /** For a request that the server answers only after the hand in play. */
  Call afterTheHand() {
    extraTime = Duration.ofMinutes(10);
    return this;
  }

  boolean follows() {
    return request.hasJoin() || request.hasSit();
  }
}
