package dev.evenhand.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.ranking.Ranking;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Seven-card rankings in random order. Each ranker gets the same hands, as its own card codes. */
@State(Scope.Thread)
public class Rankers {
  private static final int HANDS = 1 << 20;

  private final byte[] cards = hands();

  @Benchmark
  @OperationsPerInvocation(HANDS)
  public long high() {
    long sum = 0;
    for (int at = 0; at < cards.length; at += 7) {
      long set = 0;
      for (int i = 0; i < 7; i++) {
        set |= 1L << cards[at + i];
      }
      sum += Ranking.HIGH.best(set);
    }
    return sum;
  }

  static void measure(boolean quick, Path scratch, Figures figures)
      throws IOException, InterruptedException {
    Figures.progress("Timing the rankers");
    Path hands = Files.write(scratch.resolve("hands.bin"), hands());
    Path script =
        Files.copy(
            Path.of(System.getProperty("evenhand.bench", "bench"), "rankers.cjs"),
            scratch.resolve("rankers.cjs"));
    run(
        scratch,
        "npm",
        "install",
        "--silent",
        "--ignore-scripts",
        "--prefix",
        ".",
        "phe@0.6.0",
        "poker-evaluator@2.1.1");
    double ours = Jmh.alone(Rankers.class, "high", quick ? 1_000 : 4_000);
    figures.put("rankings_per_s", ours);
    for (String line : run(scratch, "node", script.toString(), hands.toString()).lines().toList()) {
      String[] nameAndRate = line.split(" ", -1);
      figures.put("rankings_vs_" + nameAndRate[0], ours / Double.parseDouble(nameAndRate[1]));
    }
  }

  private static byte[] hands() {
    SplittableRandom random = new SplittableRandom(7);
    byte[] cards = new byte[7 * HANDS];
    for (int at = 0; at < cards.length; at += 7) {
      int[] hand = random.ints(0, 52).distinct().limit(7).toArray();
      Cards.pack(hand).asReadOnlyByteBuffer().get(cards, at, 7);
    }
    return cards;
  }

  private static String run(Path directory, String... command)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command[0] + " failed");
    }
    return output;
  }
}
