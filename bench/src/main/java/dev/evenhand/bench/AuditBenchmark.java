package dev.evenhand.bench;

import dev.evenhand.audit.verify.Audit;
import dev.evenhand.audit.verify.AuditResult;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** A whole audit of an export, from its files, against the same SHA-256 calls alone. */
public class AuditBenchmark {
  private static final String EXPORT = "evenhand.export";
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** The calls, listed before the clock starts. */
  @State(Scope.Benchmark)
  public static class Calls {
    final Hashing hashing = new Hashing(Path.of(System.getProperty(EXPORT)));
  }

  @Benchmark
  public AuditResult allCores() {
    return audit(CORES);
  }

  @Benchmark
  public AuditResult oneThread() {
    return audit(1);
  }

  @Benchmark
  public long hashing(Calls calls) {
    return calls.hashing.run(CORES);
  }

  static void measure(boolean quick, Path export, Figures figures) throws RunnerException {
    Figures.progress("Timing the audit");
    String option = "-D" + EXPORT + "=" + export;
    Jmh audit =
        new Jmh(
            AuditBenchmark.class,
            quick ? "allCores" : "allCores|oneThread",
            quick,
            quick ? 7_000 : 14_000,
            option);
    double hashed = new Jmh(AuditBenchmark.class, "hashing", quick, 800, option).rate("hashing");
    figures.put("audit_vs_hashing", audit.rate("allCores") / hashed);
    if (!quick) {
      long hands = Audit.of(export).run().hands();
      figures.put("audit_all_cores_vs_one", audit.rate("allCores") / audit.rate("oneThread"));
      figures.put("audit_hands_per_s", hands * audit.rate("allCores"));
      figures.put("hashing_hands_per_s", hands * hashed);
    }
  }

  private static AuditResult audit(int threads) {
    AuditResult result = Audit.of(Path.of(System.getProperty(EXPORT))).threads(threads).run();
    if (!result.passed()) {
      throw new IllegalStateException(result.summary());
    }
    return result;
  }
}
