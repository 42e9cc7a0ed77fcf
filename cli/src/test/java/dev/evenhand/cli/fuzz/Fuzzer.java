package dev.evenhand.cli.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What Jazzer calls. See .ci/fuzz. */
public final class Fuzzer {
  private static Target target;

  private Fuzzer() {}

  /** Takes the target's name, and a directory with the corpus in it, which it seeds. */
  public static void fuzzerInitialize(String[] arguments) throws IOException {
    Path work = Path.of(arguments[1]);
    target = Target.named(arguments[0], Files.createDirectories(work.resolve("scratch")));
    List<byte[]> seeds = target.seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(work.resolve("corpus").resolve("seed-" + i), seeds.get(i));
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    target.run(input);
  }
}
