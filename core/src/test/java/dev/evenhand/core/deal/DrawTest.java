package dev.evenhand.core.deal;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

/** Sets the fast code against a plain reading of the specification. */
class DrawTest {
  @Test
  void agreesWithThePlainDrawForEveryDeckAndHandSize() {
    Random seeds = new Random(1);
    for (int n = 0; n <= 52; n++) {
      for (int k = 0; k <= n; k++) {
        // Mostly ones means many rejections in a row; mostly zeros, small numbers.
        for (double ones : new double[] {0.02, 0.5, 0.5, 0.5, 0.5, 0.9, 0.99}) {
          long seed = seeds.nextLong();
          Random fast = new Random(seed);
          Random plain = new Random(seed);
          assertThat(Draw.of(inBulk(() -> fast.nextDouble() < ones ? 1 : 0), n, k))
              .isEqualTo(plainDraw(() -> plain.nextDouble() < ones ? 1 : 0, n, k));
          assertThat(fast.nextLong()).as("took as many bits").isEqualTo(plain.nextLong());
        }
      }
    }
  }

  @Test
  void debiasingAgreesWithThePlainMethodAndTakesTheFewestBytes() {
    Random random = new Random(2);
    byte[] raw = new byte[100_000];
    random.nextBytes(raw);
    VonNeumann fast = new VonNeumann(raw, 5, raw.length);
    int[] at = {5 * 8};
    BitSource plain =
        inBulk(
            () -> {
              while (true) {
                int first = bit(raw, at[0]++);
                int second = bit(raw, at[0]++);
                if (first != second) {
                  return second;
                }
              }
            });
    for (int i = 0; i < 10_000; i++) {
      int count = 1 + random.nextInt(BitSource.MAX_BITS);
      assertThat(fast.next(count)).isEqualTo(plain.next(count));
      assertThat(fast.bytesUsed()).isEqualTo((at[0] + 7) / 8 - 5);
    }
  }

  @Test
  void theCutsBitsRunOnAcrossHashBlocks() throws Exception {
    // A cut needs a second block about once in a billion hands, so no vector reaches one.
    byte[] key = Cut.key("main", 1, List.of());
    ByteBuffer stream = ByteBuffer.allocate(4 * 32);
    for (int counter = 0; counter < 4; counter++) {
      byte[] input = ByteBuffer.allocate(37).put(key).put((byte) 3).putInt(counter).array();
      stream.put(MessageDigest.getInstance("SHA-256").digest(input));
    }
    int[] at = {0};
    BitSource plain = inBulk(() -> bit(stream.array(), at[0]++));
    BitSource fast = new Cut.KeyStream(key, (byte) 3);
    for (int i = 0; i < 2 * BitSource.MAX_BITS; i++) {
      int count = 1 + i % BitSource.MAX_BITS;
      assertThat(fast.next(count)).isEqualTo(plain.next(count));
    }
  }

  @Test
  void refusesImpossibleSizes() {
    assertThatIllegalArgumentException().isThrownBy(() -> Draw.of(count -> 0, 36, 37));
    assertThatIllegalArgumentException().isThrownBy(() -> Draw.of(count -> 0, 53, 1));
    assertThatIllegalArgumentException().isThrownBy(() -> Draw.of(count -> 0, 52, -1));
  }

  static BitSource inBulk(IntSupplier bits) {
    return count -> {
      int value = 0;
      for (int i = 0; i < count; i++) {
        value = 2 * value + bits.getAsInt();
      }
      return value;
    };
  }

  private static int bit(byte[] bytes, int index) {
    return (bytes[index / 8] >> (7 - index % 8)) & 1;
  }

  private static byte[] plainDraw(IntSupplier bits, int n, int k) {
    BigInteger deals = ONE;
    for (int i = 0; i < k; i++) {
      deals = deals.multiply(BigInteger.valueOf(n - i));
    }
    BigInteger x = plainUniform(bits, deals);
    byte[] a = new byte[n];
    for (int i = 0; i < n; i++) {
      a[i] = (byte) i;
    }
    for (int i = 0; i < k; i++) {
      int d = x.mod(BigInteger.valueOf(n - i)).intValue();
      x = x.divide(BigInteger.valueOf(n - i));
      byte card = a[i + d];
      a[i + d] = a[i];
      a[i] = card;
    }
    return Arrays.copyOf(a, k);
  }

  private static BigInteger plainUniform(IntSupplier bits, BigInteger bound) {
    BigInteger span = ONE;
    BigInteger value = ZERO;
    while (true) {
      if (span.compareTo(bound) < 0) {
        span = span.shiftLeft(1);
        value = value.shiftLeft(1).add(BigInteger.valueOf(bits.getAsInt()));
      } else if (value.compareTo(bound) < 0) {
        return value;
      } else {
        span = span.subtract(bound);
        value = value.subtract(bound);
      }
    }
  }
}
