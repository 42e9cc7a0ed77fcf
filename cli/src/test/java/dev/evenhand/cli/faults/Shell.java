package dev.evenhand.cli.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Runs the system's own tools. */
final class Shell {
  private Shell() {}

  /** Throws, with what the command printed, unless it succeeds. */
  static void run(Object... command) throws IOException {
    List<String> words = Stream.of(command).map(String::valueOf).toList();
    Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(words + " failed: " + output);
    }
  }
}
