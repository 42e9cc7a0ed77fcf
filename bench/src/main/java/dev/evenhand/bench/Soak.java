package dev.evenhand.bench;

import dev.evenhand.bench.ServerProcess.Gauge;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** A server's memory, after a full collection, at each tenth of a long run. */
final class Soak {
  private static final int TABLES = 100;
  private static final int SAMPLES = 10;

  private Soak() {}

  static void measure(boolean quick, Path scratch, Figures figures)
      throws IOException, InterruptedException {
    int stepSeconds = quick ? 2 : 120;
    try (ServerProcess server = new ServerProcess(scratch.resolve("data"), TABLES);
        Load load = Load.ofBots(server.port(), TABLES, Duration.ofMillis(150))) {
      for (int sample = 1; sample <= SAMPLES; sample++) {
        Figures.progress("Soaking: " + (sample - 1) + " of " + SAMPLES);
        Thread.sleep(1_000L * stepSeconds);
        figures.put(
            "soak_heap_mib_at_" + sample * stepSeconds + "_s",
            server.read(Gauge.HEAP_BYTES) / 1048576.0);
        if (sample == 1 || sample == SAMPLES) {
          figures.put(
              "soak_direct_mib_at_" + sample * stepSeconds + "_s",
              server.read(Gauge.DIRECT_BYTES) / 1048576.0);
        }
      }
      figures.put("soak_hands", (double) server.read(Gauge.HANDS));
    }
  }
}
