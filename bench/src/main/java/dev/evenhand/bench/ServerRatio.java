package dev.evenhand.bench;

import dev.evenhand.server.Server;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Durable hands a second, against a relay that passes the same messages and does nothing else. */
final class ServerRatio {
  static final int TABLES = 64;

  private ServerRatio() {}

  /** Returns an export of the hands that were played. */
  static Path measure(boolean quick, Path scratch, Figures figures) throws InterruptedException {
    Figures.progress("Timing the server");
    Path export = scratch.resolve("export");
    double served;
    try (Server server = Rooms.start(scratch.resolve("data"), TABLES)) {
      try (BareLoad load = new BareLoad(server.port(), TABLES)) {
        Thread.sleep(quick ? 13_000 : 50_000);
        served = Load.rate(server.tally()::handsClosed, quick ? 3 : 15);
      }
      server.store().export(export, List.of());
    }
    Recording recording;
    try (Server server = Rooms.start(scratch.resolve("recorded"), 1)) {
      recording = Recording.of(server.port(), quick ? 100 : 500);
    }
    Figures.progress("Timing the relay");
    double relayed;
    try (Relay relay = new Relay(recording, TABLES)) {
      Thread.sleep(quick ? 2_000 : 5_000);
      relayed = relay.handsPerSecond(quick ? 1.5 : 15);
    }
    figures.put("server_vs_relay", served / relayed);
    if (!quick) {
      figures.put("server_and_sdk_vs_relay", withTheSdk(scratch.resolve("sdk")) / relayed);
      figures.put("server_hands_per_s", served);
      figures.put("relay_hands_per_s", relayed);
      figures.put("messages_per_hand", recording.messagesPerHand());
      figures.put("message_bytes_per_hand", recording.bytesPerHand());
    }
    return export;
  }

  /** Here the same cores also do all six players' checking of each hand. */
  private static double withTheSdk(Path data) throws InterruptedException {
    Figures.progress("Timing the server with the SDK's bots");
    try (Server server = Rooms.start(data, TABLES);
        Load load = Load.ofBots(server.port(), TABLES, Duration.ZERO)) {
      Thread.sleep(25_000);
      return Load.rate(server.tally()::handsClosed, 10);
    }
  }
}
