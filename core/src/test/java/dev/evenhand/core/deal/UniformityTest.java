package dev.evenhand.core.deal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Exact uniformity, by enumeration: every input of a fixed length is tried, and each deal must have
 * the same whole-number weight among the inputs that finish a draw.
 */
class UniformityTest {
  private static final int RAW_INPUTS = 1 << 16;

  @ParameterizedTest
  @CsvSource({"2,1", "3,3", "4,2", "5,3", "5,5", "6,6", "7,3", "36,1", "52,2"})
  void fairBitsGiveEveryDealTheSameWeight(int n, int k) {
    int length = 15;
    Map<String, Long> weights = new HashMap<>();
    for (int input = 0; input < 1 << length; input++) {
      // Zeros follow the input, so that every draw ends; those that read them are left out.
      long bits = (long) input << (Long.SIZE - length);
      int[] used = {0};
      byte[] drawn = Draw.of(DrawTest.inBulk(() -> (int) ((bits << used[0]++) >>> 63)), n, k);
      if (used[0] <= length) {
        weights.merge(Arrays.toString(drawn), 1L, Long::sum);
      }
    }
    assertUniform(weights, n, k);
    assertThat(Set.copyOf(weights.values())).containsExactly((1L << length) / deals(n, k));
  }

  /** Inputs with as many ones are equally likely under any bias, so this covers every bias. */
  @ParameterizedTest
  @CsvSource({"3,1", "3,3", "4,4", "5,2", "5,5", "6,3"})
  void biasedBitsGiveEveryDealTheSameWeight(int n, int k) {
    Map<Integer, Map<String, Long>> weightsByOnes = new HashMap<>();
    for (int input = 0; input < RAW_INPUTS; input++) {
      int ones = Integer.bitCount(input);
      draw(debiased(input), n, k)
          .ifPresent(
              deal ->
                  weightsByOnes
                      .computeIfAbsent(ones, o -> new HashMap<>())
                      .merge(deal, 1L, Long::sum));
    }
    assertThat(weightsByOnes).hasSizeGreaterThan(1);
    weightsByOnes.values().forEach(weights -> assertUniform(weights, n, k));
  }

  @ParameterizedTest
  @CsvSource({"0x5555", "0xaaaa", "0x6996"})
  void oneGoodSourceIsEnoughBesideARiggedOne(int rigged) {
    Map<String, Long> weights = new HashMap<>();
    for (int input = 0; input < RAW_INPUTS; input++) {
      long weight = 1L << (2 * Integer.bitCount(input)); // 80% ones
      draw(BitSource.xor(List.of(debiased(rigged), debiased(input))), 4, 2)
          .ifPresent(deal -> weights.merge(deal, weight, Long::sum));
    }
    assertUniform(weights, 4, 2);
  }

  @ParameterizedTest
  @CsvSource({"3,2", "4,4", "5,3", "6,2"})
  void everyRiggedDrawIsUniformOverAllCuts(int n, int k) {
    List<byte[]> cuts = everyDraw(n, n);
    for (byte[] rigged : everyDraw(n, k)) {
      Map<String, Long> weights = new HashMap<>();
      cuts.forEach(cut -> weights.merge(cards(rigged, cut), 1L, Long::sum));
      assertUniform(weights, n, k);
    }
  }

  @ParameterizedTest
  @CsvSource({"3,2", "4,4", "5,3"})
  void anHonestDrawIsUniformUnderEveryRiggedCut(int n, int k) {
    List<byte[]> draws = everyDraw(n, k);
    for (byte[] rigged : everyDraw(n, n)) {
      Map<String, Long> weights = new HashMap<>();
      draws.forEach(drawn -> weights.merge(cards(drawn, rigged), 1L, Long::sum));
      assertUniform(weights, n, k);
    }
  }

  private static void assertUniform(Map<String, Long> weights, int n, int k) {
    assertThat(weights).hasSize(deals(n, k));
    assertThat(Set.copyOf(weights.values())).hasSize(1);
  }

  private static int deals(int n, int k) {
    return IntStream.range(0, k).map(i -> n - i).reduce(1, Math::multiplyExact);
  }

  /** A number below the count of deals is accepted at once, in one read. */
  private static List<byte[]> everyDraw(int n, int k) {
    return IntStream.range(0, deals(n, k)).mapToObj(x -> Draw.of(count -> x, n, k)).toList();
  }

  private static String cards(byte[] drawn, byte[] cut) {
    return Arrays.toString(IntStream.range(0, drawn.length).map(i -> cut[drawn[i]]).toArray());
  }

  private static VonNeumann debiased(int twoBytes) {
    return new VonNeumann(new byte[] {(byte) (twoBytes >> 8), (byte) twoBytes}, 0, 2);
  }

  private static Optional<String> draw(BitSource bits, int n, int k) {
    try {
      return Optional.of(Arrays.toString(Draw.of(bits, n, k)));
    } catch (VonNeumann.OutOfBytesException e) {
      return Optional.empty();
    }
  }
}
