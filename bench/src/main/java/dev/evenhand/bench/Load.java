package dev.evenhand.bench;

import dev.evenhand.client.ClientBuilder;
import dev.evenhand.client.ClientThreads;
import dev.evenhand.client.EvenhandClient;
import dev.evenhand.client.bots.Bot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;

/** Full tables of real SDK clients, each on its own socket and checking all that it is sent. */
final class Load implements AutoCloseable {
  private static final int TABLES_AT_ONCE = 32;

  private final ClientThreads threads = ClientThreads.create();
  private final List<EvenhandClient> clients = new ArrayList<>();

  /** Fills tables with players, each made from a table's number and a builder for its client. */
  Load(
      int port,
      int tables,
      BiFunction<Integer, ClientBuilder, CompletableFuture<EvenhandClient>> seat) {
    List<CompletableFuture<EvenhandClient>> starting = new ArrayList<>();
    for (int table = 0; table < tables; table++) {
      for (int i = 0; i < Rooms.SEATS; i++) {
        ClientBuilder client =
            EvenhandClient.builder()
                .address("127.0.0.1", port)
                .threads(threads)
                .guest(Rooms.player(table, i));
        starting.add(seat.apply(table, client));
      }
      if (starting.size() == TABLES_AT_ONCE * Rooms.SEATS || table == tables - 1) {
        starting.forEach(client -> clients.add(client.join()));
        starting.clear();
      }
    }
  }

  static Load ofBots(int port, int tables, Duration thinkTime) {
    return new Load(
        port,
        tables,
        (table, client) ->
            Bot.at(Rooms.tableId(table))
                .buyIn(1_000)
                .thinkTime(thinkTime)
                .start(client)
                .thenApply(Bot::client));
  }

  /** Waits, and returns how fast a count rose meanwhile, per second. */
  static double rate(LongSupplier count, double seconds) throws InterruptedException {
    long before = count.getAsLong();
    long startNanos = System.nanoTime();
    Thread.sleep((long) (1000 * seconds));
    return (count.getAsLong() - before) / ((System.nanoTime() - startNanos) / 1e9);
  }

  /** Hangs up. A figure from a run in which a client found a violation would mean nothing. */
  @Override
  public void close() {
    List<?> violations = clients.stream().flatMap(client -> client.violations().stream()).toList();
    clients.forEach(EvenhandClient::close);
    threads.close();
    if (!violations.isEmpty()) {
      throw new IllegalStateException("a client found " + violations.get(0));
    }
  }
}
