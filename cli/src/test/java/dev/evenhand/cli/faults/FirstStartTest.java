package dev.evenhand.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.cli.testing.TestServer;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.server.Server;
import dev.evenhand.server.store.StoreSettings;
import dev.evenhand.server.table.Table;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class FirstStartTest {
  @TempDir Path data;

  @Test
  void serversThatMakeARoomTogetherGiveEachShardItsTables() throws Exception {
    try (Postgres postgres = new Postgres()) {
      for (int round = 0; round < 3; round++) {
        Path room = data.resolve("room" + round);
        String url = postgres.create("room" + round);
        CompletableFuture<Server> other =
            CompletableFuture.supplyAsync(
                () -> start(room, url, 4), work -> new Thread(work).start());
        try (Server one = start(room, url, 4);
            Server two = other.join()) {
          Patience.await("two tables at each server")
              .until(() -> ids(one).size() == 2 && ids(two).size() == 2);
        }
      }
    }
  }

  /** The second server plans a table for each shard, the first for none. */
  @Test
  void aTableWaitsForItsOwnShardButNotForEver() throws Exception {
    try (Postgres postgres = new Postgres();
        Server one = start(data, postgres.url(), 0)) {
      try (Server two = start(data, postgres.url(), 2)) {
        Patience.await("a table").until(() -> !ids(two).isEmpty());
        assertThat(ids(two)).containsExactly("t1");
        Patience.await("the table whose shard is elsewhere").until(() -> ids(two).size() == 2);
        assertThat(ids(one)).isEmpty();
      }
    }
  }

  private static Server start(Path data, String url, int tables) {
    TableConfig.Builder[] planned =
        IntStream.range(0, tables)
            .mapToObj(n -> TestServer.table("t" + n, "NT", 6))
            .toArray(TableConfig.Builder[]::new);
    StoreSettings store =
        StoreSettings.in(data).database(url).shards(2).lease(Duration.ofSeconds(3));
    return Server.start(TestServer.settings(data, planned).store(store));
  }

  private static List<String> ids(Server server) {
    return server.room().tables().stream().map(Table::id).toList();
  }
}
