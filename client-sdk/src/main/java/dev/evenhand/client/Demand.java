package dev.evenhand.client;

import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.ServerMessage;
import java.util.function.Consumer;

/**
 * A request that the house is bound to answer. It is repeated until the house has had the client's
 * whole patience in which to do so. Time without a connection does not count, and nor does an
 * outage in which the house writes nothing.
 */
final class Demand {
  private final Follower follower;
  private final ClientMessage.Builder request;
  private final Consumer<ServerMessage> onAnswer;
  private final Consumer<String> onWithheld;
  private final Runnable onGone;
  private final long entriesAtFirst;
  private long sinceNanos = System.nanoTime();
  private int attempts;

  Demand(
      Follower follower,
      ClientMessage.Builder request,
      Consumer<ServerMessage> onAnswer,
      Consumer<String> onWithheld,
      Runnable onGone) {
    this.follower = follower;
    this.request = request;
    this.onAnswer = onAnswer;
    this.onWithheld = onWithheld;
    this.onGone = onGone;
    entriesAtFirst = follower.entriesReceived();
  }

  void send() {
    follower.route.send(new Call(request, Call.Retry.NEVER, onAnswer, this::failed));
  }

  private void failed(RefusedException refused) {
    if (follower.hasEnded()) {
      onGone.run();
      return;
    }
    boolean excused =
        switch (refused.reason()) {
          case OUTCOME_UNKNOWN -> true;
          case UNAVAILABLE -> follower.entriesReceived() == entriesAtFirst;
          default -> !follower.route.isReady();
        };
    long now = System.nanoTime();
    sinceNanos = excused ? now : sinceNanos;
    if (now - sinceNanos >= follower.session.settings.patience().toNanos()) {
      onWithheld.accept(String.valueOf(refused.getMessage()));
    } else {
      follower.session.after(Session.backOff(attempts++), this::send);
    }
  }
}
