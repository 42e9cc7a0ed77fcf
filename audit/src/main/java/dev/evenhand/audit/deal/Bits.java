package dev.evenhand.audit.deal;

import java.math.BigInteger;
import java.util.List;

/** A stream of bits. */
@FunctionalInterface
public interface Bits {
  /** Returns 0 or 1, or throws {@link ExhaustedException}. */
  int next();

  /** Returns the next bits as a number, the first of them the most significant. */
  default BigInteger next(int count) {
    byte[] bytes = new byte[(count + 7) / 8];
    int latest = 0;
    for (int place = count - 1; place >= 0; place--) {
      latest = 2 * latest + next();
      bytes[bytes.length - 1 - place / 8] = (byte) latest;
    }
    return new BigInteger(1, bytes);
  }

  /** Combines sources bit by bit. */
  static Bits xor(List<? extends Bits> sources) {
    if (sources.size() == 1) {
      return sources.get(0);
    }
    return () -> {
      int bit = 0;
      for (Bits source : sources) {
        bit ^= source.next();
      }
      return bit;
    };
  }

  /** The raw bytes ended before the shuffle did. */
  final class ExhaustedException extends RuntimeException {
    ExhaustedException() {
      super("the raw bytes supply too few bits", null, false, false);
    }
  }
}
