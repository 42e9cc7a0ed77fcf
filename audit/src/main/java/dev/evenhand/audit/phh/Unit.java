package dev.evenhand.audit.phh;

import java.math.BigDecimal;
import java.util.List;

/** The smallest amount in a hand, 10 to the minus {@code decimals}: one chip to the engine. */
record Unit(int decimals) {
  private static final int MAX_DECIMALS = 8;
  private static final int MAX_DIGITS = 17;

  /** One, unless an amount has decimals; then a hundredth, or the finest place that is used. */
  static Unit fitting(List<BigDecimal> amounts) {
    int decimals = 0;
    for (BigDecimal amount : amounts) {
      if (amount.scale() > 0) {
        int used = amount.stripTrailingZeros().scale();
        if (used > MAX_DECIMALS) {
          throw new BadHandException(amount + " has over " + MAX_DECIMALS + " decimal places");
        }
        decimals = Math.max(decimals, Math.max(2, used));
      }
    }
    return new Unit(decimals);
  }

  long chips(BigDecimal amount) {
    if (amount.abs().compareTo(BigDecimal.ONE.scaleByPowerOfTen(MAX_DIGITS - decimals)) >= 0) {
      throw new BadHandException(amount + " is over the limit of " + MAX_DIGITS + " digits");
    }
    return amount.movePointRight(decimals).longValueExact();
  }

  BigDecimal amount(long chips) {
    return BigDecimal.valueOf(chips, decimals).stripTrailingZeros();
  }
}
