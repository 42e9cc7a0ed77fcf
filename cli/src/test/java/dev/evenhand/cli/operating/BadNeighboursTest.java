package dev.evenhand.cli.operating;

import static dev.evenhand.cli.operating.TestRoom.eventually;
import static dev.evenhand.proto.Refusal.Code.CODE_BAD_FRAME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.cli.operating.Line.Port;
import dev.evenhand.cli.testing.TestServer;
import dev.evenhand.client.EvenhandClient;
import dev.evenhand.client.bots.Bot;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Join;
import dev.evenhand.proto.ListTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BadNeighboursTest {
  @TempDir Path directory;

  @Test
  void garbageHugeFramesAndClientsThatNeverReadLeaveTheTablesPlaying() throws Exception {
    String tables =
        IntStream.range(0, 40)
            .mapToObj(i -> "[[table]]\nid = '" + (i == 0 ? "main" : "t".repeat(60) + i) + "'\n")
            .collect(Collectors.joining());
    try (TestRoom room =
            TestRoom.start(
                directory,
                "limits = {queued_bytes = 65536, messages_per_second = 1000000}\n" + tables);
        Bot one = bot(room, "one");
        Bot two = bot(room, "two")) {
      for (Port port : Port.values()) {
        sendGarbage(room, port);
        try (Line deaf = Line.guest(room.server(), port, "deaf")) {
          String cutOff =
              "evenhand_hang_ups_total{cause=\"slow_reader\"} " + (port == Port.TCP ? 1 : 2);
          deaf.send(ClientMessage.newBuilder().setJoin(Join.newBuilder().setTable("main")), 1);
          awaitMoreHands(room);
          eventually()
              .untilAsserted(
                  () -> {
                    askForMore(deaf);
                    assertThat(room.get("/metrics").body()).contains(cutOff);
                  });
          awaitMoreHands(room);
        }
      }

      assertThat(one.violations()).isEmpty();
      assertThat(two.violations()).isEmpty();
      assertThat(TestServer.audited(room.server(), directory.resolve("export")).voided()).isZero();
    }
  }

  private static void sendGarbage(TestRoom room, Port port) throws IOException {
    SplittableRandom random = new SplittableRandom(5);
    for (int i = 0; i < 20; i++) {
      byte[] noise = new byte[2_000];
      random.nextBytes(noise);
      try (Line line = Line.open(room.server(), port)) {
        line.socket.getOutputStream().write(noise);
      }
    }
    try (Line broken = Line.guest(room.server(), port, "broken");
        Line huge = Line.guest(room.server(), port, "huge")) {
      broken.frames(Line.BINARY, 2, new byte[] {-1, -1}, 1);
      huge.frames(Line.BINARY, Integer.MAX_VALUE, new byte[100], 1);
      assertThat(broken.lastWord()).isEqualTo(CODE_BAD_FRAME);
      assertThat(huge.lastWord()).isEqualTo(CODE_BAD_FRAME);
    }
  }

  /** Each answer is some 4 kB. */
  private static void askForMore(Line deaf) {
    try {
      deaf.send(ClientMessage.newBuilder().setListTables(ListTables.getDefaultInstance()), 300);
    } catch (IOException cutOff) {
      // The metric will say why.
    }
  }

  private static void awaitMoreHands(TestRoom room) {
    long before = room.server().tally().handsClosed();
    eventually().until(() -> room.server().tally().handsClosed() > before + 1);
  }

  static Bot bot(TestRoom room, String name) {
    return Bot.at("main")
        .start(EvenhandClient.builder().address("127.0.0.1", room.server().port()).guest(name))
        .join();
  }
}
