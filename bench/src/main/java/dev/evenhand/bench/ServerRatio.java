package dev.evenhand.bench;

import dev.evenhand.server.Server;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Durable hands a second, against a relay that passes the same messages and does nothing else. */
final class ServerRatio {
  static final int TABLES = 128;

  private ServerRatio() {}

  /** Returns an export of the hands that were played. */
  static Path measure(boolean quick, Path scratch, Figures figures) throws InterruptedException {
    Figures.progress("Timing the server");
    Path export = scratch.resolve("export");
    double served;
    Recording recording;
    try (Server server = Rooms.start(scratch.resolve("data"), TABLES)) {
      try (Load load = Load.ofBots(server.port(), TABLES, Duration.ZERO)) {
        Thread.sleep(quick ? 16_000 : 60_000);
        served = Load.rate(server.tally()::handsClosed, quick ? 3 : 20);
      }
      server.store().export(export, List.of());
    }
    try (Server server = Rooms.start(scratch.resolve("recorded"), 1)) {
      recording = Recording.of(server.port(), quick ? 100 : 1_000);
    }
    Figures.progress("Timing the relay");
    try (Relay relay = new Relay(recording, TABLES)) {
      Thread.sleep(quick ? 2_000 : 10_000);
      double relayed = relay.handsPerSecond(quick ? 2 : 20);
      figures.put("server_vs_relay", served / relayed);
      if (!quick) {
        figures.put("server_hands_per_s", served);
        figures.put("relay_hands_per_s", relayed);
        figures.put("messages_per_hand", recording.messagesPerHand());
        figures.put("message_bytes_per_hand", recording.bytesPerHand());
      }
    }
    return export;
  }
}
