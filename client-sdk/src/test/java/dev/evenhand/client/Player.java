package dev.evenhand.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;

/** A client that calls every bet, and keeps all that it is told. */
final class Player implements AutoCloseable {
  final List<Event> events = new CopyOnWriteArrayList<>();
  final List<HandReceipt> receipts = new CopyOnWriteArrayList<>();
  final EvenhandClient client;
  volatile boolean acts = true;

  Player(House house, UnaryOperator<ClientBuilder> settings) {
    ClientBuilder builder =
        EvenhandClient.builder()
            .address("127.0.0.1", house.address().getPort())
            .guest(House.PLAYER)
            .logKey(house.key.verifierKey().toString())
            .receipts(receipts::add)
            .listener(this::on);
    client = settings.apply(builder).connect().join();
  }

  static void until(Callable<Boolean> condition) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .atMost(Duration.ofSeconds(30))
        .until(condition);
  }

  private void on(Event event) {
    events.add(event);
    if (acts && event instanceof Event.YourTurn turn) {
      call(turn);
    }
  }

  static void call(Event.YourTurn turn) {
    Decision decision = turn.decision();
    var unused =
        turn.act(decision.allows(Move.Kind.CALL) ? Move.of(Move.Kind.CALL) : decision.passive());
  }

  <T> List<T> all(Class<T> kind) {
    return events.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  <T> T nth(int count, Class<T> kind) {
    until(() -> all(kind).size() >= count);
    return all(kind).get(count - 1);
  }

  /** Waits for the first violation, which must be of this kind. */
  Violation catches(Violation.Kind kind) {
    Violation first = nth(1, Event.ViolationFound.class).violation();
    assertThat(first.kind()).as(first.detail()).isEqualTo(kind);
    return first;
  }

  /** Returns once each side has dealt with all that the other had sent. */
  void settle() {
    client.wallet().join();
    client.wallet().join();
  }

  @Override
  public void close() {
    client.close();
  }
}
