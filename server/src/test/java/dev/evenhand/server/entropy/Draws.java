package dev.evenhand.server.entropy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.evenhand.core.deal.BitSource;
import dev.evenhand.core.deal.Draw;
import dev.evenhand.core.deal.VonNeumann;
import dev.evenhand.proto.Evidence;
import dev.evenhand.proto.ShuffleReveal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Ways to draw and to check draws that the pool's tests share. */
final class Draws {
  private Draws() {}

  static ConditionFactory await() {
    return Awaitility.await().pollInterval(Duration.ofMillis(2)).atMost(Duration.ofMinutes(1));
  }

  static Evidence evidence(Drawn drawn) {
    return drawn.shuffles().get(0).getEvidence(0);
  }

  static long end(Evidence evidence) {
    return evidence.getOffset() + evidence.getRaw().size();
  }

  static List<ShuffleReveal> untilAlarm(EntropyPool pool, int n, int k, String cause) {
    List<ShuffleReveal> shuffles = new ArrayList<>();
    EntropyException alarm =
        catchThrowableOfType(
            EntropyException.class,
            () -> {
              while (true) {
                shuffles.addAll(pool.draw(n, k, 1).shuffles());
              }
            });
    assertThat(alarm).hasMessageContaining(cause);
    return shuffles;
  }

  /** The evidence gives the drawn indexes, and has no byte to spare. */
  static void assertReplays(ShuffleReveal shuffle, int n, int k) {
    List<VonNeumann> sources =
        shuffle.getEvidenceList().stream()
            .map(e -> new VonNeumann(e.getRaw().toByteArray(), 0, e.getRaw().size()))
            .toList();
    assertThat(Draw.of(BitSource.xor(sources), n, k)).isEqualTo(shuffle.getDrawn().toByteArray());
    assertThat(sources.stream().map(VonNeumann::bytesUsed).toList())
        .isEqualTo(shuffle.getEvidenceList().stream().map(e -> e.getRaw().size()).toList());
  }
}
