package dev.evenhand.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class HoldingTest {
  private final Holding holding = new Holding();

  private void deal(int... positions) {
    Arrays.stream(positions).forEach(holding::dealt);
  }

  @Test
  void aPlayerCannotShowMoreOldCardsThanTheDrawLeft() {
    deal(0, 2, 4, 6);
    holding.discarded(2);
    deal(8, 9);
    assertThat(holding.canShow(new int[] {0, 6, 8, 9})).isTrue();
    assertThat(holding.canShow(new int[] {0, 2, 6, 9})).isFalse();
    assertThat(holding.canShow(new int[] {0, 0, 8, 9})).isFalse();
  }

  @Test
  void aPlayerCannotCallMoreCardsReshuffledThanWere() {
    deal(0, 2, 4, 6);
    holding.discarded(1);
    deal(-1);
    holding.discarded(1);
    deal(-1);
    assertThat(holding.canShow(new int[] {0, 2, 4, -1})).isTrue();
    assertThat(holding.canShow(new int[] {0, 2, -1, -1})).isTrue();
    assertThat(holding.canShow(new int[] {0, -1, -1, -1})).isFalse();
    assertThat(holding.canShow(new int[] {0, 2, 4, 6})).isFalse();
  }
}
