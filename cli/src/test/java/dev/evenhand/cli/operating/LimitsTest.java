package dev.evenhand.cli.operating;

import static dev.evenhand.cli.operating.TestRoom.eventually;
import static dev.evenhand.proto.Refusal.Code.CODE_BAD_FRAME;
import static dev.evenhand.proto.Refusal.Code.CODE_FLOODING;
import static dev.evenhand.proto.Refusal.Code.CODE_IDLE;
import static dev.evenhand.proto.Refusal.Code.CODE_NOT_SIGNED_IN;
import static dev.evenhand.proto.Refusal.Code.CODE_RATE_LIMITED;
import static dev.evenhand.proto.Refusal.Code.CODE_REPLACED;
import static dev.evenhand.proto.Refusal.Code.CODE_TOO_MANY_CONNECTIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.cli.operating.Line.Port;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Hello;
import dev.evenhand.proto.Ping;
import dev.evenhand.proto.Refusal;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.server.auth.Role;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each limit, as the configuration sets it, on both ports. */
class LimitsTest {
  private static final ClientMessage.Builder PING =
      ClientMessage.newBuilder().setPing(Ping.getDefaultInstance());

  static TestRoom room;

  @BeforeAll
  static void start(@TempDir Path directory) throws IOException {
    room =
        TestRoom.start(
            directory,
            """
            limits = {frame_bytes = 1024, messages_per_second = 5}
            listen.origins = ["https://lobby.example"]
            """);
  }

  @AfterAll
  static void stop() {
    room.close();
  }

  @ParameterizedTest
  @EnumSource
  void aFrameMayFillTheLimitAndALongerOneIsRefusedFromItsHeader(Port port) throws IOException {
    try (Line line = Line.open(room.server(), port)) {
      Hello.Builder hello = Hello.newBuilder().setGuestName("a").setVersion(1);
      while (ClientMessage.newBuilder().setHello(hello).build().getSerializedSize() < 1024) {
        hello.setToken(hello.getToken() + "x");
      }
      assertThat(line.hello(hello).hasWelcome()).isTrue();

      line.frames(Line.BINARY, 1025, new byte[0], 1);
      assertThat(line.lastWord()).isEqualTo(CODE_BAD_FRAME);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFloodIsFirstSlowedAndThenCutOff(Port port) throws IOException {
    try (Line line = Line.guest(room.server(), port, "flood")) {
      line.send(PING, 400);

      List<Refusal.Code> codes = new ArrayList<>();
      for (ServerMessage message = line.read(); message != null; message = line.read()) {
        codes.add(message.getRefusal().getCode());
      }
      assertThat(codes.subList(0, 10)).containsOnly(Refusal.Code.CODE_UNSPECIFIED);
      assertThat(codes).contains(CODE_RATE_LIMITED).endsWith(CODE_FLOODING);
    }
  }

  @Test
  void webSocketFramesThatAreNoMessagesAreLimitedToo() throws IOException {
    try (Line pings = Line.guest(room.server(), Port.WEBSOCKET, "pings");
        Line empty = Line.guest(room.server(), Port.WEBSOCKET, "empty");
        Line big = Line.guest(room.server(), Port.WEBSOCKET, "big");
        Line text = Line.guest(room.server(), Port.WEBSOCKET, "text")) {
      pings.frames(0x89, 0, new byte[0], 400);
      empty.frames(0x02, 0, new byte[0], 1);
      empty.frames(0x00, 0, new byte[0], 400);
      big.frames(0x02, 1000, new byte[1000], 1);
      big.frames(0x80, 1000, new byte[1000], 1);
      text.frames(0x81, 1, new byte[] {'x'}, 1);

      assertThat(List.of(pings.lastWord(), empty.lastWord())).containsOnly(CODE_FLOODING);
      assertThat(List.of(big.lastWord(), text.lastWord())).containsOnly(CODE_BAD_FRAME);
    }
  }

  @Test
  void aNewConnectionTakesOverFromTheOld() throws IOException {
    try (Line old = Line.guest(room.server(), Port.TCP, "twice");
        Line fresh = Line.guest(room.server(), Port.WEBSOCKET, "twice")) {
      assertThat(old.lastWord()).isEqualTo(CODE_REPLACED);
      fresh.send(PING, 1);
      assertThat(fresh.read().hasPong()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "http://room.example:8, 101",
    "https://LOBBY.example, 101",
    "http://lobby.example, 403",
    "https://lobby.example.evil.example, 403",
    "http://room.example:9, 403",
    "null, 403"
  })
  void onlyTheRoomsOwnPagesAndNamedOriginsMayOpenAWebSocket(String origin, int status)
      throws IOException {
    try (Line line = Line.to(room.server().httpPort())) {
      assertThat(line.upgrade("Origin: " + origin + "\r\n")).startsWith("HTTP/1.1 " + status);
    }
  }

  @Test
  void httpRefusesGarbageLongRequestsAndFloods() throws IOException {
    assertThat(http("\u0016\u0003 nonsense\r\n\r\n")).contains(" 400 ");
    assertThat(http("GET /" + "a".repeat(5_000) + " HTTP/1.1\r\n\r\n")).contains(" 400 ");
    assertThat(http("POST /v1/drain HTTP/1.1\r\nHost: a\r\nContent-Length: 1025\r\n\r\n"))
        .contains(" 413 ");
    try (Line line = Line.to(room.server().httpPort())) {
      String head = "";
      for (int i = 0; i < 400 && !head.contains(" 429 "); i++) {
        line.write("HEAD /healthz HTTP/1.1\r\nHost: a\r\n\r\n");
        head = line.head();
      }
      assertThat(head).contains(" 429 ");
    }
  }

  @Test
  void pipelinedRequestsAreAnsweredInTheirOrder() throws IOException {
    String get = " HTTP/1.1\r\nHost: a\r\n";
    String answers =
        http(
            String.join(
                get,
                "GET /v1/checkpoint",
                "\r\nGET /healthz",
                "\r\nGET /none",
                "Connection: close\r\n\r\n"));

    assertThat(answers).containsSubsequence("\r\n\r\nevenhand-", "alive", " 404 ");
  }

  /** Out of turn, the refusal would be taken for the answer to a deposit that was made. */
  @ParameterizedTest
  @ValueSource(strings = {"Accept: */*", "Expect: 100-continue", "Expect: a-miracle"})
  void theRefusalOfALongRequestWaitsItsTurn(String header) throws IOException {
    String body = "{\"amount\": 1, \"idempotency_key\": \"" + header + "\"}";
    String answers =
        http(
            deposit("Content-Length: " + body.length())
                + body
                + deposit(header + "\r\nContent-Length: 1025"));

    assertThat(answers).startsWith("HTTP/1.1 200").containsSubsequence(header, " 413 ");
  }

  @Test
  void aBodyMayWaitForLeaveAndComeInChunksUpToTheLimit() throws IOException {
    String head = deposit("Expect: 100-continue\r\nTransfer-Encoding: chunked");
    try (Line line = Line.to(room.server().httpPort())) {
      line.write(head);
      assertThat(line.head()).contains(" 100 ");
      line.write("d\r\n{\"amount\": 7,\r\n17\r\n\"idempotency_key\": \"c\"}\r\n0\r\n\r\n");
      assertThat(line.head()).contains(" 200 ");
      line.write(head + ("201\r\n" + " ".repeat(0x201) + "\r\n").repeat(2));

      assertThat(line.rest()).containsSubsequence("\"amount\":7", " 413 ");
    }
  }

  @Test
  void silenceBeforeSigningInEndsAConnection(@TempDir Path directory) throws IOException {
    try (TestRoom quick = TestRoom.start(directory, "limits.sign_in_millis = 100");
        Line tcp = Line.open(quick.server(), Port.TCP);
        Line http = Line.to(quick.server().httpPort())) {
      assertThat(tcp.lastWord()).isEqualTo(CODE_NOT_SIGNED_IN);
      assertThat(http.rest()).isEmpty();
      // On a busy machine the limit may also strike before the upgrade.
      eventually()
          .ignoreExceptions()
          .until(
              () -> {
                try (Line webSocket = Line.open(quick.server(), Port.WEBSOCKET)) {
                  return webSocket.lastWord() == CODE_NOT_SIGNED_IN;
                }
              });
    }
  }

  @Test
  void silenceAfterSigningInEndsAConnection(@TempDir Path directory) throws IOException {
    try (TestRoom quick = TestRoom.start(directory, "limits.idle_millis = 100");
        Line http = Line.to(quick.server().httpPort())) {
      for (Port port : Port.values()) {
        try (Line line = Line.open(quick.server(), port)) {
          line.send(
              ClientMessage.newBuilder()
                  .setHello(Hello.newBuilder().setVersion(1).setGuestName("idle")),
              1);
          assertThat(line.lastWord()).isEqualTo(CODE_IDLE);
        }
      }
      http.write("GET /healthz HTTP/1.1\r\nHost: a\r\n\r\nGET /never-finished");
      assertThat(http.rest()).endsWith("alive\n");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"connections", "connections_per_address"})
  void aFullRoomRefusesPlayersButNotItsOperator(String limit, @TempDir Path directory)
      throws Exception {
    try (TestRoom small = TestRoom.start(directory, "limits." + limit + " = 2");
        Line first = Line.guest(small.server(), Port.TCP, "first");
        Line second = Line.guest(small.server(), Port.WEBSOCKET, "second")) {
      for (Port port : Port.values()) {
        try (Line third = Line.open(small.server(), port)) {
          assertThat(third.lastWord()).isEqualTo(CODE_TOO_MANY_CONNECTIONS);
        }
      }
      try (Line one = Line.to(small.server().httpPort());
          Line two = Line.to(small.server().httpPort())) {
        for (Line operator : List.of(one, two)) {
          operator.write("HEAD /healthz HTTP/1.1\r\nHost: a\r\n\r\n");
          assertThat(operator.head()).contains(" 200 ");
        }
        try (Line three = Line.to(small.server().httpPort())) {
          assertThat(three.rest()).isEmpty();
        }
      }
      first.close();
      eventually()
          .ignoreExceptions()
          .untilAsserted(() -> Line.guest(small.server(), Port.TCP, "third").close());
    }
  }

  private static String deposit(String headers) {
    return "POST /v1/players/payer/deposit HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer "
        + room.credential(Role.ADMIN)
        + "\r\n"
        + headers
        + "\r\n\r\n";
  }

  private static String http(String request) throws IOException {
    try (Line line = Line.to(room.server().httpPort())) {
      line.write(request);
      return line.rest();
    }
  }
}
