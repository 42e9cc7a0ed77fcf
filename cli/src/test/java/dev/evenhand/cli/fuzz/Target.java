package dev.evenhand.cli.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Something to fuzz. Any exception or error out of {@link #run} is a finding. */
interface Target {
  /** Valid inputs, from which the fuzzer gets deep. */
  List<byte[]> seeds() throws IOException;

  void run(byte[] input) throws IOException;

  /** Makes a target that may write to a scratch directory. */
  static Target named(String name, Path scratch) throws IOException {
    return switch (name) {
      case "frames" -> new FramesTarget();
      case "http" -> new HttpTarget();
      case "messages" -> new MessagesTarget(scratch);
      case "export" -> new ExportTarget(scratch);
      case "receipt" -> new ReceiptTarget(scratch);
      case "phh" -> new PhhTarget(scratch);
      default -> throw new IllegalArgumentException("there is no target " + name);
    };
  }
}
