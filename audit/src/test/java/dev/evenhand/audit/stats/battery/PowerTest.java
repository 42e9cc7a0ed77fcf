package dev.evenhand.audit.stats.battery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import org.junit.jupiter.api.Test;

/** Each test catches the flaw that it is there for. */
class PowerTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /** Deals five cards, but deals again, so often in a hundred, when it dislikes the result. */
  private List<String> failedBy(int deals, int percent, BiPredicate<int[], int[]> dislikes) {
    DealSample sample = FairDeals.emptySample(52);
    int[] previous = FairDeals.deal(random, 52, 5);
    for (int i = 0; i < deals; i++) {
      int[] deal = FairDeals.deal(random, 52, 5);
      while (dislikes.test(previous, deal) && random.nextInt(100) < percent) {
        deal = FairDeals.deal(random, 52, 5);
      }
      sample.add(deal);
      previous = deal;
    }
    return failed(sample.test(Stage.CARDS));
  }

  private static List<String> failed(Section section) {
    Judgement judgement = new Judgement(List.of(section));
    return section.outcomes().stream().filter(judgement::fails).map(Outcome::test).toList();
  }

  @Test
  void flawsWithinADeal() {
    assertThat(failedBy(5000, 50, (before, deal) -> deal[0] < 26)).contains("card by position");
    assertThat(failedBy(5000, 70, (before, deal) -> deal[2] == 51)).contains("single cell");
    assertThat(failedBy(5000, 50, (before, deal) -> deal[0] % 4 == deal[3] % 4))
        .containsExactly("pairs of positions");
    assertThat(failedBy(30_000, 100, (before, deal) -> (deal[1] + deal[2]) % 52 == 51))
        .contains("adjacent pairs");
    assertThat(failedBy(5000, 30, (before, deal) -> (deal[0] < deal[1]) == (deal[1] < deal[2])))
        .contains("runs");
    assertThat(failedBy(5000, 100, (before, d) -> d[0] / 4 == d[1] / 4)).contains("poker hands");
  }

  @Test
  void flawsBetweenDeals() {
    assertThat(failedBy(5000, 50, (before, deal) -> (before[0] < 26) == (deal[0] < 26)))
        .contains("serial correlation");
    assertThat(failedBy(5000, 100, (before, deal) -> before[1] == deal[3] || before[0] == deal[2]))
        .containsExactly("overlaps");
    assertThat(failedBy(30_000, 99, (before, deal) -> (before[0] / 4 + 1) % 13 != deal[0] / 4))
        .contains("coupon collector");
  }

  @Test
  void duplicatesAreFoundInEveryBlock() {
    Duplicates duplicates = new Duplicates(52, 100);
    Lengths lengths = new Lengths(52);
    int[] deal = {};
    for (int i = 0; i < 350; i++) {
      deal = i % 100 == 10 ? deal : FairDeals.deal(random, 52, 52);
      duplicates.add(deal);
      lengths.add(52);
    }
    assertThat(duplicates.outcomes(lengths).get(0).detail()).contains("52-card deals: 4,");
  }

  @Test
  void balancedButCorrelatedBitsFail() {
    boolean[] bit = {false};
    Section sticky =
        Evidence.test(
            () -> {
              bit[0] ^= random.nextInt(10) < 3;
              return bit[0];
            },
            30_000,
            17);
    assertThat(failed(sticky))
        .contains("bit arrangements", "debiased correlation", "debiased bytes");
  }

  @Test
  void aBiasThatDiffersByBitPositionFails() {
    int[] position = {0};
    Section uneven =
        Evidence.test(() -> random.nextInt(10) < (position[0]++ % 8 == 3 ? 6 : 5), 5000, 17);
    assertThat(failed(uneven)).contains("pair balance");
  }
}
