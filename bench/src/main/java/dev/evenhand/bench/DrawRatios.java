package dev.evenhand.bench;

import static dev.evenhand.bench.DrawBenchmark.CARDS;
import static dev.evenhand.bench.DrawBenchmark.DECK;

import dev.evenhand.core.deal.BitSource;
import dev.evenhand.core.deal.Draw;
import dev.evenhand.core.deal.VonNeumann;
import java.security.SecureRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.runner.RunnerException;

/** The draw against its source, against other shuffles, and against the fewest bits possible. */
final class DrawRatios {
  private static final double RAW_BYTES_PER_DRAW = 47.1;
  private static final int DRAWS_COUNTED = 100_000;

  private DrawRatios() {}

  static void measure(boolean quick, Figures figures) throws RunnerException {
    Figures.progress("Timing the draw");
    Jmh jmh =
        new Jmh(
            DrawBenchmark.class,
            quick ? "sourceBytes|fromSource|fromMemory|jdk" : ".*",
            quick,
            quick ? 1_000 : 3_000);
    figures.put(
        "draw_vs_source", jmh.rate("fromSource") / (jmh.rate("sourceBytes") / RAW_BYTES_PER_DRAW));
    figures.put("draw_vs_jdk", jmh.rate("fromMemory") / jmh.rate("jdk"));
    double bound =
        IntStream.range(0, CARDS).mapToDouble(i -> Math.log(DECK - i)).sum() / Math.log(2);
    figures.put("bits_vs_bound", bitsPerDraw() / bound);
    if (!quick) {
      figures.put("draw_vs_durstenfeld", jmh.rate("fromSource") / jmh.rate("durstenfeld"));
      figures.put("draw_vs_lemire", jmh.rate("fromSource") / jmh.rate("lemire"));
      figures.put("draw_in_memory_vs_lemire", jmh.rate("fromMemory") / jmh.rate("lemire"));
      figures.put("source_bytes_per_s", jmh.rate("sourceBytes"));
      figures.put("draws_from_source_per_s", jmh.rate("fromSource"));
      figures.put("draws_from_memory_per_s", jmh.rate("fromMemory"));
    }
  }

  private static double bitsPerDraw() {
    byte[] raw = new byte[64 * DRAWS_COUNTED];
    new SecureRandom().nextBytes(raw);
    BitSource debiased = new VonNeumann(raw, 0, raw.length);
    long[] taken = {0};
    BitSource counted =
        count -> {
          taken[0] += count;
          return debiased.next(count);
        };
    for (int i = 0; i < DRAWS_COUNTED; i++) {
      Draw.of(counted, DECK, CARDS);
    }
    return (double) taken[0] / DRAWS_COUNTED;
  }
}
