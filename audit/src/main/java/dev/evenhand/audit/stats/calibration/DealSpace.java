package dev.evenhand.audit.stats.calibration;

import dev.evenhand.audit.deal.Derivation;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** All the ordered deals of {@code k} cards from 52, and what it takes to reach them. */
record DealSpace(int k) {
  static final DealSpace WHOLE_DECK = new DealSpace(52);
  static final DealSpace SIX_HANDED_HOLDEM = new DealSpace(17);

  BigInteger size() {
    return Derivation.deals(52, k);
  }

  /** The largest share of these deals that a generator with such a seed can start with. */
  BigDecimal shareReached(int seedBits) {
    BigInteger reached = BigInteger.ONE.shiftLeft(seedBits).min(size());
    return new BigDecimal(reached).divide(new BigDecimal(size()), MathContext.DECIMAL128);
  }

  /** The fewest random bits with which every sequence of so many deals can come. */
  int bitsNeeded(int hands) {
    return size().pow(hands).subtract(BigInteger.ONE).bitLength();
  }
}
