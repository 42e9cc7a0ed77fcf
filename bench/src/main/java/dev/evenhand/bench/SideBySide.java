package dev.evenhand.bench;

import java.util.Arrays;

/**
 * Two rates, timed in short turns so that a machine whose speed drifts slows both alike. Each
 * figure is the median of the rounds.
 */
record SideBySide(double ours, double limit, double ratio) {
  /** Does some work, and returns its rate. */
  @FunctionalInterface
  interface Turn {
    double take() throws InterruptedException;
  }

  static SideBySide of(int rounds, Turn ours, Turn limit) throws InterruptedException {
    double[] ourRates = new double[rounds];
    double[] limits = new double[rounds];
    double[] ratios = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      ourRates[round] = ours.take();
      limits[round] = limit.take();
      ratios[round] = ourRates[round] / limits[round];
    }
    return new SideBySide(median(ourRates), median(limits), median(ratios));
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }
}
