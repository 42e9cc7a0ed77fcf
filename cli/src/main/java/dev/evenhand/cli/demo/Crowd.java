package dev.evenhand.cli.demo;

import dev.evenhand.client.ClientThreads;
import dev.evenhand.client.EvenhandClient;
import dev.evenhand.client.Event;
import dev.evenhand.client.Violation;
import dev.evenhand.client.bots.Bot;
import dev.evenhand.proto.AdminAct;
import dev.evenhand.proto.ChipsMoved;
import dev.evenhand.proto.SeatSnapshot;
import dev.evenhand.server.Server;
import dev.evenhand.server.table.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The demo's bots. Each has its own socket, and uses nothing but the public SDK. */
final class Crowd implements AutoCloseable {
  private static final String NAME = "bot-";
  private static final long BANKROLL = 1_000_000_000;
  private static final Duration THINKING = Duration.ofMillis(900);

  private final Server server;
  private final Plan plan;
  private final ClientThreads threads = ClientThreads.create();
  private final List<Bot> bots = new ArrayList<>();

  Crowd(Server server, Plan plan) {
    this.server = server;
    this.plan = plan;
  }

  /** Seats every bot. The observer sees what the first one sees. */
  void seat(Consumer<Event> observer) {
    clearOldSeats();
    for (int table = 0; table < plan.tables(); table++) {
      List<CompletableFuture<Bot>> starting = new ArrayList<>();
      for (int i = 0; i < plan.botsAt(table); i++) {
        int number = bots.size() + i + 1;
        starting.add(
            start(NAME + number, plan.tableId(table), number == 1 ? observer : event -> {}));
      }
      starting.forEach(bot -> bots.add(bot.join()));
    }
  }

  List<Violation> violations() {
    return bots.stream().flatMap(bot -> bot.violations().stream()).toList();
  }

  boolean anyHasLeft() {
    return bots.stream().anyMatch(bot -> bot.finished().isDone());
  }

  /** Completes once every bot has cashed out, or has found that it cannot. */
  CompletableFuture<Void> leave() {
    return CompletableFuture.allOf(
        bots.stream()
            .map(bot -> bot.leave().exceptionally(failure -> null))
            .toArray(CompletableFuture<?>[]::new));
  }

  @Override
  public void close() {
    bots.forEach(Bot::close);
    threads.close();
  }

  private CompletableFuture<Bot> start(String name, String table, Consumer<Event> observer) {
    return fund(name)
        .thenCompose(
            funded ->
                Bot.at(table)
                    .buyIn(Plan.BUY_IN)
                    .thinkTime(plan.play() ? THINKING : Duration.ZERO)
                    .observer(observer)
                    .start(
                        EvenhandClient.builder()
                            .address("127.0.0.1", server.port())
                            .logKey(server.store().verifierKey())
                            .threads(threads)
                            .guest(name)));
  }

  private CompletableFuture<?> fund(String name) {
    return server
        .store()
        .account(name)
        .thenCompose(
            account ->
                account.balance() > BANKROLL / 2
                    ? CompletableFuture.completedFuture(null)
                    : server
                        .room()
                        .transfer(
                            ChipsMoved.Kind.KIND_DEPOSIT,
                            name,
                            BANKROLL,
                            UUID.randomUUID().toString()));
  }

  /** Cashes out the bots of a demo that was killed, which may have played another game. */
  private void clearOldSeats() {
    List<CompletableFuture<Void>> removals = new ArrayList<>();
    for (Table table : server.room().tables()) {
      for (SeatSnapshot seat : table.snapshot().getSeatsList()) {
        if (seat.getPlayer().startsWith(NAME)) {
          AdminAct.Builder removal =
              AdminAct.newBuilder()
                  .setKind(AdminAct.Kind.KIND_REMOVE_PLAYER)
                  .setTable(table.id())
                  .setPlayer(seat.getPlayer())
                  .setNote("left over from an earlier demo");
          removals.add(server.room().administer(removal.build()));
        }
      }
    }
    removals.forEach(CompletableFuture::join);
  }
}
