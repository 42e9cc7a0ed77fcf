package dev.evenhand.audit.deal;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntSupplier;

/** The known mistake, if any, that turns a shuffle's evidence into the cards that were drawn. */
public enum Diagnosis {
  MODULO,
  WHOLE_DECK_SWAP,
  DEBIASING_SKIPPED,
  UNKNOWN;

  /** Tries each mistake on the raw bytes of each source. */
  public static Diagnosis of(List<byte[]> raw, int n, byte[] drawn) {
    int k = drawn.length;
    Trial debiased = new Trial(raw, Debiased::new, drawn);
    BigInteger deals = Derivation.deals(n, k);
    int fewestBits = deals.subtract(BigInteger.ONE).bitLength();
    for (int width : new int[] {fewestBits, (fewestBits + 7) / 8 * 8, 64, 128, 256}) {
      if (debiased.gives(
          bits -> Derivation.swap(n, Derivation.distances(bits.next(width).mod(deals), n, k)))) {
        return MODULO;
      }
    }
    for (int width : new int[] {6, 8, 16, 31, 32, 64}) {
      if (debiased.gives(bits -> moduloForEachCard(bits, width, n, k))) {
        return MODULO;
      }
    }
    for (int swaps : new int[] {k, n - 1, n}) {
      if (debiased.gives(bits -> wholeDeck(() -> below(bits, n), swaps, n, k))) {
        return WHOLE_DECK_SWAP;
      }
    }
    boolean skipped =
        new Trial(raw, Diagnosis::asTheyCome, drawn).gives(bits -> Derivation.draw(bits, n, k));
    return skipped ? DEBIASING_SKIPPED : UNKNOWN;
  }

  private static byte[] moduloForEachCard(Bits bits, int width, int n, int k) {
    int[] distances = new int[k];
    for (int i = 0; i < k; i++) {
      distances[i] = bits.next(width).mod(BigInteger.valueOf(n - i)).intValue();
    }
    return Derivation.swap(n, distances);
  }

  private static byte[] wholeDeck(IntSupplier place, int swaps, int n, int k) {
    byte[] deck = Derivation.swap(n, new int[n]);
    for (int i = 0; i < swaps; i++) {
      int other = place.getAsInt();
      byte held = deck[i];
      deck[i] = deck[other];
      deck[other] = held;
    }
    return Arrays.copyOf(deck, k);
  }

  private static int below(Bits bits, int bound) {
    return Derivation.number(bits, BigInteger.valueOf(bound)).intValue();
  }

  private static Bits asTheyCome(byte[] raw) {
    return new Bits() {
      private int taken;

      @Override
      public int next() {
        if (taken == 8 * raw.length) {
          throw new ExhaustedException();
        }
        int bit = taken++;
        return (raw[bit / 8] >> (7 - bit % 8)) & 1;
      }
    };
  }

  private static final class Trial {
    private final List<byte[]> raw;
    private final Function<byte[], Bits> reader;
    private final byte[] drawn;

    Trial(List<byte[]> raw, Function<byte[], Bits> reader, byte[] drawn) {
      this.raw = raw;
      this.reader = reader;
      this.drawn = drawn;
    }

    boolean gives(Function<Bits, byte[]> shuffler) {
      try {
        return Arrays.equals(drawn, shuffler.apply(Bits.xor(raw.stream().map(reader).toList())));
      } catch (Bits.ExhaustedException e) {
        return false;
      }
    }
  }
}
