package dev.evenhand.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.audit.Commands;
import dev.evenhand.server.store.Store;
import dev.evenhand.server.store.StoreSettings;
import dev.evenhand.server.store.Stores;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreCommandsTest {
  @TempDir Path temp;

  private record Result(int status, String out, String err) {}

  @Test
  void aRoomIsRestoredMovedAndExportedUnchanged() throws IOException {
    Path data = temp.resolve("the room");
    Path backup = temp.resolve("backup.zip");
    Path out = temp.resolve("export");
    try (Store store = Stores.open(StoreSettings.in(data).name("room"));
        OutputStream file = Files.newOutputStream(backup)) {
      store.backup(file);
      assertUnusable(run("export", "--data", data, "--out", out), "admin export");
    }
    assertThat(run("export", "--data", data, "--out", out).out()).startsWith("Exported 1 entries");
    String checkpoint = Files.readString(out.resolve("checkpoint"));
    assertUnusable(run("export", "--data", data, "--out", out, "--from", "2"), "has 1 entries");
    assertUnusable(run("export", "--data", data, "--out", data), "in the way");

    Files.delete(data.resolve("evenhand.mv.db"));
    assertUnusable(run("restore", "--data", data, out.resolve("key")), "not a backup");
    assertThat(run("restore", "--data", data, backup).out()).startsWith("Restored the log room");

    try (EmbeddedPostgres postgres =
        EmbeddedPostgres.builder().setPGStartupWait(Duration.ofMinutes(1)).start()) {
      String url = postgres.getJdbcUrl("postgres", "postgres");
      assertThat(run("migrate", "--data", data, "--database", url).out()).startsWith("Moved 1 ");
      assertUnusable(run("export", "--data", data, "--out", out), "moved to PostgreSQL");
      Path again = temp.resolve("again");
      assertThat(run("export", "--data", data, "--out", again, "--database", url).status())
          .isZero();
      assertThat(again.resolve("checkpoint")).usingCharset(UTF_8).hasContent(checkpoint);
    }
  }

  @Test
  void aDirectoryThatIsNoRoomIsLeftAsItIs() {
    for (Path data : List.of(temp, temp.resolve("typo"))) {
      assertUnusable(run("export", "--data", data, "--out", temp.resolve("out")), "not a room's");
      assertUnusable(run("restore", "--data", data, "backup.zip"), "not a room's");
    }
    assertThat(temp).isEmptyDirectory();
  }

  private static void assertUnusable(Result result, String message) {
    assertThat(result.err()).startsWith("error: ").contains(message).hasLineCount(1);
    assertThat(result.status()).isEqualTo(2);
  }

  private static Result run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Commands.line(new Main())
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Result(status, out.toString(), err.toString());
  }
}
