package dev.evenhand.core.deal;

import java.math.BigInteger;

/** An exactly uniform number below a bound, by rejection: Lumbroso's fast dice roller. */
final class Uniform {
  private final long[] bound;
  private final int firstBits; // the fewest bits that span the bound
  private final long[] firstSpan;

  Uniform(BigInteger bound) {
    firstBits = bound.subtract(BigInteger.ONE).bitLength();
    int length = Math.max(1, (firstBits + Wide.DIGIT_BITS - 1) / Wide.DIGIT_BITS);
    this.bound = Wide.of(bound, length);
    firstSpan = Wide.of(BigInteger.ONE.shiftLeft(firstBits), length);
  }

  /** Returns the number as {@link Wide} digits. Throughout, value is uniform below span. */
  long[] next(BitSource bits) {
    long[] span = firstSpan.clone();
    long[] value = firstValue(bits);
    while (true) {
      if (Wide.less(span, bound)) {
        Wide.appendBit(span, 0);
        Wide.appendBit(value, bits.next(1));
      } else if (Wide.less(value, bound)) {
        return value;
      } else {
        Wide.subtract(span, bound);
        Wide.subtract(value, bound);
      }
    }
  }

  /** No decision falls before the span first reaches the bound, so those bits come in bulk. */
  private long[] firstValue(BitSource bits) {
    long[] value = new long[bound.length];
    int count = firstBits - Wide.DIGIT_BITS * (value.length - 1);
    for (int i = 0; i < value.length && count > 0; i++) {
      value[i] = bits.next(count);
      count = Wide.DIGIT_BITS;
    }
    return value;
  }
}
