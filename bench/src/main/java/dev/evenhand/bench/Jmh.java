package dev.evenhand.bench;

import java.util.HashMap;
import java.util.Map;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs JMH benchmarks, each in a JVM of its own. */
final class Jmh {
  private final Map<String, Double> rates = new HashMap<>();

  /** Runs the methods of a class whose names match a regular expression. */
  Jmh(Class<?> benchmark, String methods, boolean quick, int warmUpMillis, String... jvmOptions)
      throws RunnerException {
    TimeValue iteration = TimeValue.milliseconds(quick ? 200 : 1_000);
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(benchmark.getName() + "\\.(" + methods + ")$")
        .forks(1)
        .jvmArgs("--enable-native-access=ALL-UNNAMED", "-XX:+UseParallelGC")
        .jvmArgsAppend(jvmOptions)
        .warmupIterations(2)
        .warmupTime(TimeValue.milliseconds(warmUpMillis / 2))
        .measurementIterations(quick ? 5 : 6)
        .measurementTime(iteration)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    for (RunResult result : new Runner(options.build()).run()) {
      rates.put(
          result.getPrimaryResult().getLabel(), result.getPrimaryResult().getStatistics().getMax());
    }
  }

  /** A method's best iteration, in operations a second: other work only ever slows one down. */
  double rate(String method) {
    return rates.getOrDefault(method, Double.NaN);
  }
}
