package dev.evenhand.audit.stats.battery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evenhand.audit.stats.battery.Judgement.Verdict;
import dev.evenhand.core.cards.Deck;
import dev.evenhand.core.ranking.Category;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.inference.AlternativeHypothesis;
import org.apache.commons.statistics.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On fair input, each test's p-values must mean what they say. */
class NullDistributionTest {
  /** Their statistics take few values, or their parts overlap, so their p-values run high. */
  private static final Set<String> CAUTIOUS = Set.of("single cell", "duplicates", "pair balance");

  @Test
  void pokerOddsAreThePublishedOnes() {
    assertThat(Arrays.stream(Category.values()).map(c -> PokerHands.ways(Deck.FULL, c)))
        .containsExactly(1302540L, 1098240L, 123552L, 54912L, 10200L, 5108L, 3744L, 624L, 40L);
    assertThat(Arrays.stream(Category.values()).map(c -> PokerHands.ways(Deck.SHORT, c)))
        .containsExactly(122400L, 193536L, 36288L, 16128L, 6120L, 480L, 1728L, 288L, 24L);
  }

  @Test
  void pearsonsCumulantsMatchAnEnumeration() {
    BinomialDistribution heads = BinomialDistribution.of(60, 0.2);
    double[] moments = new double[2];
    for (int h = 0; h <= 60; h++) {
      double excess = ChiSquare.of(new long[] {h, 60 - h}, new double[] {0.2, 0.8}).statistic() - 1;
      moments[0] += heads.probability(h) * Math.pow(excess, 2);
      moments[1] += heads.probability(h) * Math.pow(excess, 3);
    }
    Cumulants fair = ChiSquare.of(new long[] {12, 48}, new double[] {0.2, 0.8}).fair();
    assertThat(fair.variance()).isCloseTo(moments[0], within(1e-9));
    assertThat(fair.third()).isCloseTo(moments[1], within(1e-9));
  }

  @Test
  void tailsTendToChiSquareAndSmallCellsArePooled() {
    assertThat(Cumulants.ofPearson(52, 1e15).above(100))
        .isCloseTo(ChiSquaredDistribution.of(51).survivalProbability(100), within(1e-12));
    ChiSquare pooled = ChiSquare.of(new long[] {9, 11, 79, 1}, new double[] {.02, .18, .75, .05});
    assertThat(pooled.fair().mean()).isEqualTo(1);
    assertThat(pooled.statistic()).isCloseTo(0, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"6, 6, 6", "9, 2, 8"})
  void pValuesAreUniformOnSmallDecks(int n, int k, int otherK) {
    assertUniform(200, random -> FairDeals.test(random, 600, n, k, otherK));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"52, 52, 52, 2000", "52, 9, 23, 30000", "36, 17, 36, 5000", "100, 5, 6, 6000"})
  void pValuesAreUniformOnLargeDecks(int n, int k, int otherK, int deals) {
    assertUniform(200, random -> FairDeals.test(random, deals, n, k, otherK));
  }

  @Test
  void biasAndStoppingTimesDoNotMoveTheRawBitTests() {
    assertUniform(100, random -> Evidence.test(() -> random.nextInt(4) == 0, 15_000, 1));
  }

  @Tag("slow")
  @Test
  void falseAlarmsAgreeWithOnePercent() {
    int runs = 1000;
    SplittableRandom random = new SplittableRandom(1);
    long alarms =
        Stream.generate(() -> new Judgement(List.of(FairDeals.test(random, 5000, 52, 52))))
            .limit(runs)
            .filter(judgement -> judgement.verdict() != Verdict.PASS)
            .count();
    System.out.println(alarms + " false alarms in " + runs + " runs");
    BinomialDistribution fair = BinomialDistribution.of(runs, Judgement.LEVEL);
    assertThat((int) alarms)
        .isBetween(
            fair.inverseCumulativeProbability(0.005), fair.inverseSurvivalProbability(0.005));
  }

  private static void assertUniform(int runs, Function<SplittableRandom, Section> test) {
    SplittableRandom random = new SplittableRandom(1);
    Map<String, List<Double>> byTest =
        Stream.generate(() -> test.apply(random))
            .limit(runs)
            .flatMap(section -> section.outcomes().stream())
            .filter(Outcome::ran)
            .collect(
                Collectors.groupingBy(
                    Outcome::test, Collectors.mapping(Outcome::p, Collectors.toList())));
    assertThat(byTest).hasSizeGreaterThan(3);
    byTest.forEach(
        (name, values) -> {
          double fit =
              KolmogorovSmirnovTest.withDefaults()
                  .with(
                      CAUTIOUS.contains(name)
                          ? AlternativeHypothesis.GREATER_THAN
                          : AlternativeHypothesis.TWO_SIDED)
                  .test(
                      values.stream().mapToDouble(p -> p).toArray(),
                      UniformContinuousDistribution.of(0, 1)::cumulativeProbability)
                  .getPValue();
          assertThat(fit).as(name).isGreaterThan(1e-4);
        });
  }
}
