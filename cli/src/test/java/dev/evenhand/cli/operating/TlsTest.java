package dev.evenhand.cli.operating;

import static dev.evenhand.cli.operating.TestRoom.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenhand.cli.testing.Run;
import dev.evenhand.proto.Hello;
import dev.evenhand.server.auth.Pem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
  private static final Duration DAY = Duration.ofDays(1);
  private static final String TLS = "tls = {certificate = 'room.crt', key = 'room.key'}\n";

  @TempDir Path directory;

  @Test
  void botsWithMintedTokensPlayOverTlsAndNoPortSpeaksInTheClear() throws Exception {
    Certificates.write(directory, "room", DAY);
    Path certificate = directory.resolve("room.crt");
    Path login = directory.resolve("login.key");
    Run tokens = Run.of("token", "--key", login, "--create", "b1", "b2");
    Path file = Files.writeString(directory.resolve("tokens.txt"), tokens.out());
    assertThat(Run.of("token", "--key", login, "--create").err()).contains("never replaced");

    try (TestRoom room =
        TestRoom.start(
            directory,
            TLS
                + """
                room.name = "poker.example"
                listen.public_host = "localhost"
                auth = {keys = "login.key.pub", issuer = "evenhand", audience = "evenhand"}
                [[table]]
                id = "main"
                """)) {
      int port = room.server().port();
      int httpPort = room.server().httpPort();
      Path own =
          Files.writeString(
              directory.resolve("own.toml"),
              TLS + "room.data='data'\nlisten.http_port=" + httpPort);
      Object[] named = {"--url", "https://localhost:" + httpPort, "--data", room.data()};
      assertThat(
              run(new Object[] {"admin", "deposit", "b1", 9000, "--key", 1}, "--config", own)
                  .status())
          .isZero();
      assertThat(
              run(
                      new Object[] {
                        "admin", "deposit", "b2", 9000, "--key", 2, "--trust", certificate
                      },
                      named)
                  .status())
          .isZero();
      assertThat(run(new Object[] {"admin", "status"}, named).err()).contains("TLS with");

      Run bots =
          run(
              new Object[] {"bots", "--host", "localhost", "--port", port, "--trust", certificate},
              "--tokens",
              file,
              "--count",
              2,
              "--hands",
              2,
              "--think-millis",
              0);
      assertThat(bots.status()).as(bots.err()).isZero();
      assertThat(room.server().tally().handsClosed()).isGreaterThanOrEqualTo(2);

      try (Line secure = secure(httpPort);
          Line plain = Line.to(port)) {
        assertThat(secure.upgrade("")).contains(" 101 ");
        Hello.Builder hello = Hello.newBuilder().setToken(tokens.out().lines().toList().get(0));
        assertThat(secure.hello(hello).getWelcome().getServers(0).getWebsocketUrl())
            .isEqualTo("wss://localhost:" + httpPort + "/ws");
        plain.write("not a handshake");
        assertThat(plain.rest()).isEmpty();
      }
      assertThat(room.admin("ready").err()).contains("use https");

      Certificates.write(directory, "room", DAY);
      eventually().until(() -> Run.of("admin", "ready", "--config", own).status() == 0);
      Certificates.write(directory, "other", DAY);
      Files.writeString(own, Files.readString(own).replace("room.crt", "other.crt"));
      assertThat(Run.of("admin", "ready", "--config", own).err()).contains("not the one");
    }
  }

  /** Each would cost a signature, and be counted by no limit here or in a firewall. */
  @Test
  void aClientGetsNoSecondFullHandshakeOnOneConnection() throws Exception {
    Certificates.write(directory, "room", DAY);
    try (TestRoom room = TestRoom.start(directory, TLS);
        Line line = secure(room.server().httpPort())) {
      SSLSocket socket = (SSLSocket) line.socket;
      socket.setEnabledProtocols(new String[] {"TLSv1.2"});
      String request = "HEAD /healthz HTTP/1.1\r\nHost: a\r\n\r\n";
      line.write(request);
      assertThat(line.head()).contains(" 200 ");
      socket.getSession().invalidate();

      assertThatIOException()
          .isThrownBy(
              () -> {
                socket.startHandshake();
                line.write(request);
                line.head();
              });
    }
  }

  @Test
  void aCertificateThatCouldNotWorkIsRefusedAtTheStart() throws Exception {
    Certificates.write(directory, "room", DAY.negated());
    Certificates.write(directory, "other", DAY);

    assertThatThrownBy(() -> TestRoom.start(directory, TLS)).hasMessageContaining("expired at");
    assertThatThrownBy(() -> TestRoom.start(directory, TLS.replace("room.crt", "other.crt")))
        .hasMessageContaining("is not the key of");
    assertThatThrownBy(() -> TestRoom.start(directory, TLS.replace("room.key", "room.crt")))
        .hasMessageContaining("holds no RSA or EC private key");
  }

  private static Run run(Object[] first, Object... rest) {
    return Run.of(Stream.concat(Stream.of(first), Stream.of(rest)).toArray());
  }

  private Line secure(int port) throws Exception {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setCertificateEntry("room", Pem.certificates(directory.resolve("room.crt")).get(0));
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return new Line(context.getSocketFactory().createSocket("127.0.0.1", port));
  }
}
