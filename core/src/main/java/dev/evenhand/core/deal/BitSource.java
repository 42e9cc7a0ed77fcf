package dev.evenhand.core.deal;

import java.util.List;

/** A stream of bits. From a generator: {@code count -> random.nextInt() >>> (32 - count)}. */
@FunctionalInterface
public interface BitSource {
  /** The most bits that one call may ask for. */
  int MAX_BITS = 31;

  /**
   * Returns the next {@code count} bits, from 1 to {@link #MAX_BITS}, as a number whose most
   * significant bit is the first of them.
   */
  int next(int count);

  /** Returns the bit-by-bit XOR of one or more sources. */
  static BitSource xor(List<? extends BitSource> sources) {
    BitSource all = sources.get(0);
    for (int i = 1; i < sources.size(); i++) {
      BitSource left = all;
      BitSource right = sources.get(i);
      all = count -> left.next(count) ^ right.next(count);
    }
    return all;
  }
}
