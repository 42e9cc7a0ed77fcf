package dev.evenhand.cli.operating;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.cli.testing.Run;
import dev.evenhand.proto.AdminAct;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.Record;
import dev.evenhand.server.Server;
import dev.evenhand.server.ServerSettings;
import dev.evenhand.server.auth.Credentials;
import dev.evenhand.server.auth.Role;
import dev.evenhand.server.config.Config;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** A server started from a configuration file, as serve starts it, on free loopback ports. */
record TestRoom(Path data, Server server) implements AutoCloseable {
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final String COMMON =
      """
      listen.port = 0
      listen.http_port = 0
      room.data = "data"
      pace.between_hands_millis = 0
      pace.seed_millis = 600_000
      pace.stop_millis = 100
      """;

  static TestRoom start(Path directory, String toml) throws IOException {
    return start(directory, toml, settings -> settings);
  }

  static TestRoom start(Path directory, String toml, UnaryOperator<ServerSettings> change)
      throws IOException {
    String entropy = toml.contains("entropy.") ? "" : "entropy.sources = 'os'\n";
    Path file = Files.writeString(directory.resolve("room.toml"), COMMON + entropy + toml);
    Config config = new Config(file, Map.of());
    return new TestRoom(config.data(), Server.start(change.apply(config.serverSettings())));
  }

  static ConditionFactory eventually() {
    return Awaitility.await()
        .atMost(Duration.ofMinutes(1))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(25));
  }

  String url() {
    return "http://127.0.0.1:" + server.httpPort();
  }

  Run admin(Object... args) {
    return Run.of(
        Stream.concat(Stream.of("admin", "--url", url(), "--data", data), Stream.of(args))
            .toArray());
  }

  /** Runs an admin command that must succeed, and returns what it printed. */
  String ok(Object... args) {
    Run run = admin(args);
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  String credential(Role role) {
    return Credentials.read(role.file(data));
  }

  HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return send(HttpRequest.newBuilder(URI.create(url() + path)));
  }

  HttpResponse<String> post(String path, String body) throws IOException, InterruptedException {
    return send(
        HttpRequest.newBuilder(URI.create(url() + path)).POST(BodyPublishers.ofString(body)));
  }

  /** Those of a small, whole export of one shard. */
  static List<Record> records(Path export) throws IOException {
    List<Record> records = new ArrayList<>();
    try (InputStream in = Files.newInputStream(export.resolve("records-000000000000.pb"))) {
      for (Record r = Record.parseDelimitedFrom(in); r != null; r = Record.parseDelimitedFrom(in)) {
        records.add(r);
      }
    }
    return records;
  }

  static List<AdminAct> actsIn(Path export) throws IOException {
    List<AdminAct> acts = new ArrayList<>();
    for (Record record : records(export)) {
      Entry entry = Entry.parseFrom(record.getEntry());
      if (entry.hasAdminAct()) {
        acts.add(entry.getAdminAct());
      }
    }
    return acts;
  }

  @Override
  public void close() {
    server.close();
  }

  private HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    request.header("Authorization", "Bearer " + credential(Role.ADMIN));
    return HTTP.send(request.build(), BodyHandlers.ofString());
  }
}
