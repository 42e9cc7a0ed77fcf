package dev.evenhand.cli.operating;

import static dev.evenhand.cli.operating.BadNeighboursTest.bot;
import static dev.evenhand.cli.operating.TestRoom.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.audit.verify.Audit;
import dev.evenhand.cli.testing.Run;
import dev.evenhand.client.bots.Bot;
import dev.evenhand.proto.AdminAct;
import dev.evenhand.server.auth.Role;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownloadsTest {
  @TempDir Path directory;

  @Test
  void exportsAndABackupAreMadeWhilePlayGoesOn() throws Exception {
    Path whole = directory.resolve("whole export");
    Path backup = directory.resolve("backup.zip");
    try (TestRoom room = TestRoom.start(directory, "limits.messages_per_second = 100000");
        Bot one = bot(room, "one");
        Bot two = bot(room, "two")) {
      eventually().until(() -> room.server().tally().handsClosed() >= 3);
      room.ok("backup", "--out", backup, "--note", "nightly");
      room.ok("export", "--out", whole);
      room.ok("export", "--out", directory.resolve("part"), "--from", 4);

      assertThat(Audit.of(whole).key(room.server().store().verifierKey()).run())
          .matches(result -> result.passed() && result.hands() >= 3);
      assertThat(TestRoom.actsIn(whole)).extracting(AdminAct::getNote).containsExactly("nightly");
      assertThat(directory.resolve("part/records-000000000004.pb")).isNotEmptyFile();
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(whole)))
          .isEqualTo("rwx------");
      Path none = directory.resolve("none");
      assertThat(room.admin("export", "--out", whole).err()).contains("replaces nothing");
      assertThat(room.admin("export", "--out", none, "--from", 1L << 40).err())
          .contains("cannot export from");
      assertThat(
              room.admin("export", "--out", none, "--credential", Role.ADMIN.file(room.data()))
                  .err())
          .contains("needs the regulator credential");
      assertThat(none).doesNotExist();
    }

    Path restored = Files.createDirectory(directory.resolve("restored"));
    Files.move(directory.resolve("data/keys"), restored.resolve("keys"));
    Run restore = Run.of("restore", "--data", restored, backup);
    assertThat(restore.status()).as(restore.err()).isZero();
  }

  @Test
  void aRegulatorWhoDoesNotReadHoldsOneSlotAndNothingElse() throws Exception {
    try (TestRoom room = TestRoom.start(directory, "limits.downloads = 1")) {
      fillLog(room);
      try (Line stalled = Line.to(room.server().httpPort())) {
        stalled.write(
            "GET /v1/export HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer "
                + room.credential(Role.REGULATOR)
                + "\r\n\r\n");
        assertThat(stalled.head()).contains(" 200 ", "chunked");

        room.ok("deposit", "ann", 1, "--key", "meanwhile");
        room.ok("backup", "--out", directory.resolve("backup.zip"));
        assertThat(room.admin("export", "--out", directory.resolve("second")).err())
            .contains("too many exports");
      }
      eventually()
          .until(() -> room.admin("export", "--out", directory.resolve("second")).status() == 0);
    }
  }

  /** More than the sockets' buffers hold, even compressed. */
  private static void fillLog(TestRoom room) {
    byte[] noise = new byte[1 << 19];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 12; i++) {
      random.nextBytes(noise);
      AdminAct.Builder act = AdminAct.newBuilder().setKind(AdminAct.Kind.KIND_BACKUP);
      room.server()
          .room()
          .administer(act.setNote(Base64.getEncoder().encodeToString(noise)).build())
          .join();
    }
  }
}
