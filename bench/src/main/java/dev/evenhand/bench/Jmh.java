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
  Jmh(Class<?> benchmark, String methods, boolean quick) throws RunnerException {
    TimeValue iteration = TimeValue.milliseconds(quick ? 250 : 1_000);
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(benchmark.getName() + "\\.(" + methods + ")$")
        .forks(quick ? 1 : 2)
        .warmupIterations(3)
        .warmupTime(iteration)
        .measurementIterations(quick ? 3 : 5)
        .measurementTime(iteration)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    for (RunResult result : new Runner(options.build()).run()) {
      rates.put(
          result.getPrimaryResult().getLabel(),
          result.getPrimaryResult().getStatistics().getPercentile(50));
    }
  }

  /** The median of a method's iterations, in operations a second. */
  double rate(String method) {
    return rates.getOrDefault(method, Double.NaN);
  }
}
