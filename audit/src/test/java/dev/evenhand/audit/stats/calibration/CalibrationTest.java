package dev.evenhand.audit.stats.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.evenhand.audit.Run;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  @Tag("slow")
  @Test
  void everyControlIsJudgedRightly() {
    Run run = Run.of("calibrate");
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .startsWith("PASS: 12 of 12")
        .containsPattern("32-bit seed +flawed +fail +duplicates\\R");
  }

  @Test
  void aSmallerSampleMissesOnlyTheSmallSeedAndSaysSo() {
    Run run = Run.of("calibrate", "--deals", 25_000, "--json");
    assertThat(run.status()).isEqualTo(1);
    List<JsonNode> controls = run.json().get("controls").valueStream().toList();
    assertThat(controls).hasSize(12);
    assertThat(controls)
        .filteredOn(control -> !control.get("judged_rightly").asBoolean())
        .extracting(control -> control.get("name").asText())
        .containsExactly("32-bit seed");
  }

  @Test
  void wordCountsMatchAnEnumeration() {
    long[] remainders = new long[52];
    long[] scaled = new long[52];
    for (int word = 0; word < 1 << 24; word++) {
      remainders[word % 52]++;
      scaled[(int) ScalingBias.scaleFloat(word, 52)]++;
    }
    assertThat(ScalingBias.modulo(24, 52)).isEqualTo(remainders);
    assertThat(ScalingBias.rising(24, 52, ScalingBias::scaleFloat)).isEqualTo(scaled);
  }

  @Test
  void theExactFiguresAreRight() {
    // 256 = 4 * 52 + 48: five bytes lead to some cards, and four to others.
    assertThat(ScalingBias.of("byte", m -> ScalingBias.modulo(8, m)).swapExcess())
        .isEqualByComparingTo("0.25");
    assertThat(DealSpace.WHOLE_DECK.shareReached(32))
        .isCloseTo(new BigDecimal("5.3249e-59"), withinPercentage(0.01));
    assertThat(DealSpace.WHOLE_DECK.shareReached(226)).isEqualByComparingTo("1");
    assertThat(DealSpace.WHOLE_DECK.bitsNeeded(1)).isEqualTo(226);
    assertThat(DealSpace.WHOLE_DECK.bitsNeeded(100)).isEqualTo(22_559);
  }
}
