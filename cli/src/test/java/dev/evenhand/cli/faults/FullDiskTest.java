package dev.evenhand.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Takes the disk away from a real server. It needs prlimit, and uses a tmpfs too if it may. */
@Tag("outside")
class FullDiskTest {
  @TempDir Path dir;

  @Test
  void aFileSizeLimitStopsTheDealingUntilItIsLifted() throws Exception {
    try (LiveRoom room = new LiveRoom(dir, 1)) {
      ServerProcess server = room.start(1).get(0);
      room.load(List.of(server));
      // Below the file's size, so that H2 cannot go on for long in space that it has freed.
      long bytes = Files.size(room.data().resolve("evenhand.mv.db")) / 2;
      Shell.run("prlimit", "--pid", server.pid(), "--fsize=" + bytes + ":");
      awaitStop(room, server);
      Shell.run("prlimit", "--pid", server.pid(), "--fsize=unlimited:");
      resume(room, server);
    }
  }

  @Test
  void aFullDiskStopsTheDealingUntilThereIsRoom() throws Exception {
    Path disk = Files.createDirectory(dir.resolve("data"));
    try {
      Shell.run("mount", "-t", "tmpfs", "-o", "size=16m,mode=700", "tmpfs", disk);
    } catch (IOException e) {
      Assumptions.abort("only the file-size limit can be tested here: " + e.getMessage());
    }
    try (LiveRoom room = new LiveRoom(dir, 1)) {
      ServerProcess server = room.start(1).get(0);
      room.load(List.of(server));
      Path ballast = disk.resolve("ballast");
      assertThatIOException().isThrownBy(() -> Files.write(ballast, new byte[16 << 20]));
      awaitStop(room, server);
      assertThat(server.output()).contains("No space left on device");
      Files.delete(ballast);
      resume(room, server);
    } finally {
      Shell.run("umount", disk);
    }
  }

  private static void awaitStop(LiveRoom room, ServerProcess server) {
    Patience.await("not ready").until(() -> server.get("/readyz").statusCode() == 503);
    room.players.awaitNoHandsFor(Duration.ofSeconds(4));
  }

  private static void resume(LiveRoom room, ServerProcess server) throws Exception {
    room.players.awaitHands(3);
    assertThat(server.get("/readyz").statusCode()).isEqualTo(200);
    room.finish(server);
  }
}
