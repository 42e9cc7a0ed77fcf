package dev.evenhand.cli.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.cli.simulated.MemoryLog;
import dev.evenhand.cli.testing.Run;
import dev.evenhand.core.rules.VariantCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Replays any bytes as a file of hand histories. */
final class PhhTarget implements Target {
  private final Path scratch;
  private final Command replay = new Command("audit", "replay");

  PhhTarget(Path scratch) {
    this.scratch = scratch;
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    Path export = scratch.resolve("export");
    for (int variant = 0; variant < VariantCode.PHH.size(); variant++) {
      MemoryLog.export(new Script(Script.honest(variant, 3, 1)).play().log().records(), export);
      Run history = Run.of("audit", "history", export, "--player", "player-0");
      assertThat(history.status()).as(history.err()).isZero();
      seeds.add(history.out().getBytes(UTF_8));
    }
    return seeds;
  }

  @Override
  public void run(byte[] input) throws IOException {
    replay.run(Files.write(scratch.resolve("hands.phhs"), input));
  }
}
