package dev.evenhand.client;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class StackWatchTest {
  private final StackWatch watch = new StackWatch();

  @Test
  void aTopUpLostInACrashIsNotMistakenForTheOneThatReplacedIt() throws Breach {
    watch.paid(0);
    watch.requested(2_000);
    watch.requested(2_000).landedBy(55);
    watch.dealtIn(55, 2_000);
    watch.paid(1_454);

    assertThatCode(() -> watch.dealtIn(56, 1_454)).doesNotThrowAnyException();
  }

  @Test
  void aConfirmedTopUpThatNeverShowsIsABreach() throws Breach {
    watch.paid(500);
    watch.requested(1_000).landedBy(55);
    watch.dealtIn(55, 500);
    watch.paid(400);

    assertThatThrownBy(() -> watch.dealtIn(56, 400)).isInstanceOf(Breach.class);
  }
}
