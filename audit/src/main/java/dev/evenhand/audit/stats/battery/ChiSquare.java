package dev.evenhand.audit.stats.battery;

import java.util.Locale;

/** A chi-square statistic, with its cumulants at this sample size. */
record ChiSquare(double statistic, Cumulants fair) {
  static final ChiSquare NONE = new ChiSquare(0, Cumulants.ZERO);

  /** The least count that a cell must expect; smaller cells are pooled. */
  static final int LEAST_EXPECTED = 10;

  /**
   * Compares counts with their probabilities. Each cell that expects too few is pooled with the
   * cells after it, and a remainder with the pool before it. One pool alone gives {@link #NONE}.
   */
  static ChiSquare of(long[] counts, double[] probabilities) {
    long trials = 0;
    for (long count : counts) {
      trials += count;
    }
    long[] pooledCounts = new long[counts.length + 1];
    double[] pooledOdds = new double[counts.length + 1];
    int pools = 0;
    for (int cell = 0; cell < counts.length; cell++) {
      pooledCounts[pools] += counts[cell];
      pooledOdds[pools] += probabilities[cell];
      if (pooledOdds[pools] * (double) trials >= LEAST_EXPECTED) {
        pools++;
      }
    }
    if (pools < 2) {
      return NONE;
    }
    pooledCounts[pools - 1] += pooledCounts[pools];
    pooledOdds[pools - 1] += pooledOdds[pools];
    double statistic = 0;
    double inverses = 0;
    double inverseSquares = 0;
    for (int pool = 0; pool < pools; pool++) {
      double expected = pooledOdds[pool] * (double) trials;
      double excess = (double) pooledCounts[pool] - expected;
      statistic += excess * excess / expected;
      inverses += 1 / pooledOdds[pool];
      inverseSquares += 1 / (pooledOdds[pool] * pooledOdds[pool]);
    }
    return new ChiSquare(
        statistic, Cumulants.ofPearson(pools, (double) trials, inverses, inverseSquares));
  }

  /** Adds an independent statistic. */
  ChiSquare plus(ChiSquare other) {
    return new ChiSquare(statistic + other.statistic, fair.plus(other.fair));
  }

  boolean isEmpty() {
    return fair.mean() == 0;
  }

  double p() {
    return isEmpty() ? 1 : fair.above(statistic);
  }

  String describe() {
    return String.format(Locale.ROOT, "chi-square %,.1f on %,.0f df", statistic, fair.mean());
  }
}
