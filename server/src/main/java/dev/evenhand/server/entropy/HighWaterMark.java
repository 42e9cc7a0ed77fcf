package dev.evenhand.server.entropy;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import dev.evenhand.core.text.TextInput;
import dev.evenhand.core.text.UnusableInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** A durable note of the position in an entropy file before which any byte may have been dealt. */
final class HighWaterMark {
  private static final int MAX_FILE_BYTES = 256;

  private final Path directory;
  private final Path file;

  HighWaterMark(Path directory, String key) {
    this.directory = directory;
    file = directory.resolve("entropy-" + key + ".mark");
  }

  /** Returns the mark, or 0 if there has never been one. A damaged mark is never taken for 0. */
  long read() {
    if (Files.notExists(file) || !Files.isDirectory(directory)) {
      return 0;
    }
    String text = TextInput.read(file, MAX_FILE_BYTES).strip();
    if (!text.matches("[0-9]{1,18}")) {
      throw new UnusableInputException(
          file + " is damaged: it should hold how many bytes of an entropy file have been used");
    }
    return Long.parseLong(text);
  }

  /** Raises the mark. A crash leaves the old mark or the new one, and no byte was used between. */
  void raise(long offset) throws IOException {
    // Two files that begin alike share a mark, and neither may lower it.
    synchronized (HighWaterMark.class) {
      if (offset <= read()) {
        return;
      }
      if (!Files.isDirectory(directory)) {
        Files.createDirectories(directory);
        sync(directory.resolve(".."));
      }
      Path next = file.resolveSibling(file.getFileName() + ".new");
      Files.writeString(next, offset + "\n", US_ASCII, CREATE, TRUNCATE_EXISTING, SYNC);
      Files.move(next, file, ATOMIC_MOVE);
      sync(directory);
    }
  }

  /** Only POSIX systems let a directory be synced. */
  private static void sync(Path directory) throws IOException {
    if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try (FileChannel channel = FileChannel.open(directory)) {
        channel.force(true);
      }
    }
  }
}
