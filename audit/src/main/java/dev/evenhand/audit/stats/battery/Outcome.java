package dev.evenhand.audit.stats.battery;

import org.jspecify.annotations.Nullable;

/**
 * What one test found.
 *
 * @param p the chance that a fair shuffle looks at least this odd; null if the test was skipped
 */
public record Outcome(String test, Need need, @Nullable Double p, String detail) {
  public boolean ran() {
    return p != null;
  }

  /** Whether the test ran on a sample that shows only gross flaws. */
  public boolean weak() {
    return ran() && need.has() < need.forStrength();
  }

  /** Says what a skipped or weak test lacks; empty for any other. */
  public String shortfall() {
    if (weak()) {
      return need.describe(need.forStrength());
    }
    return ran() ? "" : need.describe(need.toRun());
  }
}
