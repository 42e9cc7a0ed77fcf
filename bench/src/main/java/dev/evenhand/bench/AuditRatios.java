package dev.evenhand.bench;

import dev.evenhand.audit.verify.Audit;
import dev.evenhand.audit.verify.AuditResult;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongSupplier;

/** Hands verified a second, against the same SHA-256 calls alone. */
final class AuditRatios {
  private AuditRatios() {}

  static void measure(boolean quick, Path export, Figures figures) {
    Figures.progress("Timing the audit");
    int cores = Runtime.getRuntime().availableProcessors();
    rate(() -> audit(export, 1), quick ? 3.5 : 15);
    double audited = rate(() -> audit(export, cores), quick ? 1.5 : 10);
    Hashing hashing = new Hashing(export);
    rate(() -> hashing.run(cores), quick ? 0.3 : 2);
    double hashed = rate(() -> hashing.run(cores), quick ? 0.5 : 5);
    figures.put("audit_vs_hashing", audited / hashed);
    if (!quick) {
      figures.put(
          "audit_two_threads_vs_one",
          rate(() -> audit(export, 2), 10) / rate(() -> audit(export, 1), 10));
      figures.put("audit_hands_per_s", audited);
      figures.put("hashing_hands_per_s", hashed);
    }
  }

  private static long audit(Path export, int threads) {
    AuditResult result = Audit.of(export).threads(threads).run();
    if (!result.passed()) {
      throw new IllegalStateException(result.summary());
    }
    return result.hands();
  }

  /** Repeats a pass that returns its number of hands, and returns the median rate. */
  private static double rate(LongSupplier pass, double seconds) {
    double[] rates = {};
    long endNanos = System.nanoTime() + (long) (seconds * 1e9);
    do {
      long startNanos = System.nanoTime();
      rates = Arrays.copyOf(rates, rates.length + 1);
      rates[rates.length - 1] = pass.getAsLong() / ((System.nanoTime() - startNanos) / 1e9);
    } while (System.nanoTime() < endNanos);
    Arrays.sort(rates);
    return rates[rates.length / 2];
  }
}
