package dev.evenhand.cli.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.audit.verify.Audit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the fuzz targets working, on their seeds and on the inputs that once found a bug. */
class TargetsTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"frames", "http", "messages", "export", "receipt", "phh"})
  void eachSeedRuns(String name) throws IOException {
    Target target = Target.named(name, scratch);
    List<byte[]> seeds = target.seeds();
    assertThat(seeds).isNotEmpty();
    for (byte[] seed : seeds) {
      target.run(seed);
    }
  }

  @Test
  void anHonestScriptPlaysItsHands() throws IOException {
    new MessagesTarget(scratch).run(Script.honest(0, 4, 3));
    assertThat(Audit.of(scratch).run().hands()).isGreaterThanOrEqualTo(3);
  }
}
