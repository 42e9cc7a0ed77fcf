package dev.evenhand.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.evenhand.cli.testing.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProxyTest {
  @Test
  void aProxysPathKeepsItsCaseAndItsTimeOutLeavesADepositInDoubt(@TempDir Path directory)
      throws IOException {
    Path credential = Files.writeString(directory.resolve("admin.token"), "a".repeat(32));
    HttpServer proxy =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    proxy.createContext(
        "/Poker/v1/players/ann/deposit",
        exchange -> {
          exchange.getRequestBody().readAllBytes();
          exchange.sendResponseHeaders(504, -1);
          exchange.close();
        });
    proxy.start();
    try {
      String url = "HTTP://127.0.0.1:" + proxy.getAddress().getPort() + "/Poker/";

      Run run =
          Run.of(
              "admin", "deposit", "ann", 5, "--key", 1, "--url", url, "--credential", credential);

      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err()).contains("504", "may or may not be done");
    } finally {
      proxy.stop(0);
    }
  }
}
