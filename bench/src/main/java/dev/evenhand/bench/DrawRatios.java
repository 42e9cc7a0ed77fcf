package dev.evenhand.bench;

import static dev.evenhand.bench.DrawBenchmark.CARDS;
import static dev.evenhand.bench.DrawBenchmark.DECK;

import dev.evenhand.core.deal.BitSource;
import dev.evenhand.core.deal.Draw;
import dev.evenhand.core.deal.VonNeumann;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.stream.IntStream;

/** The draw against its source, against other shuffles, and against the fewest bits possible. */
final class DrawRatios {
  private static final double RAW_BYTES_PER_DRAW = 47.1;
  private static final int DRAWS_COUNTED = 100_000;

  private DrawRatios() {}

  static void measure(boolean quick, Figures figures) throws IOException {
    Figures.progress("Timing the draw");
    figures.addFrom(Jvm.of("256m", List.of("-XX:+UseParallelGC"), DrawRatios.class, "" + quick));
  }

  /** Takes whether to be quick. */
  public static void main(String[] args) throws InterruptedException {
    boolean quick = Boolean.parseBoolean(args[0]);
    Figures figures = new Figures();
    // First, while the JIT compiler has seen only this source of bits.
    SideBySide memory = compare("fromMemory", "jdk", quick);
    SideBySide source = compare("fromSource", "sourceBytes", quick);
    figures.put("draw_vs_source", source.ratio() * RAW_BYTES_PER_DRAW);
    figures.put("draw_vs_jdk", memory.ratio());
    double bound =
        IntStream.range(0, CARDS).mapToDouble(i -> Math.log(DECK - i)).sum() / Math.log(2);
    figures.put("bits_vs_bound", bitsPerDraw() / bound);
    if (!quick) {
      figures.put("draw_vs_durstenfeld", compare("fromSource", "durstenfeld", false).ratio());
      figures.put("draw_vs_lemire", compare("fromSource", "lemire", false).ratio());
      figures.put("draw_in_memory_vs_lemire", compare("fromMemory", "lemire", false).ratio());
      figures.put("source_bytes_per_s", source.limit());
      figures.put("draws_from_source_per_s", source.ours());
      figures.put("draws_from_memory_per_s", memory.ours());
    }
    System.out.println(figures.json());
  }

  private static SideBySide compare(String ours, String limit, boolean quick)
      throws InterruptedException {
    rate(ours, quick ? 700 : 3_000);
    rate(limit, quick ? 400 : 3_000);
    int millis = quick ? 130 : 300;
    return SideBySide.of(quick ? 7 : 15, () -> rate(ours, millis), () -> rate(limit, millis));
  }

  private static double rate(String method, int millis) {
    return Jmh.turn(DrawBenchmark.class, method, millis);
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
