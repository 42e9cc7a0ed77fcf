package dev.evenhand.server.auth;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.evenhand.core.text.UnusableInputException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Files that only their owner may read. */
final class SecretFile {
  private SecretFile() {}

  /**
   * Of several servers that start together on one directory, the first writes and the rest wait.
   */
  static synchronized void createIfMissing(Path file, String content) {
    try {
      if (Files.exists(file) && Files.size(file) > 0) {
        return;
      }
      try (FileChannel channel = FileChannel.open(file, Set.of(CREATE, WRITE), ownerOnly(file));
          FileLock lock = channel.lock()) {
        if (channel.size() == 0) {
          Channels.newOutputStream(channel).write(content.getBytes(US_ASCII));
          channel.force(true);
        }
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  static UnusableInputException unwritable(Path file, IOException failure) {
    String cause = failure.getMessage();
    if (failure instanceof AccessDeniedException) {
      cause = "permission denied";
    } else if (failure instanceof NoSuchFileException) {
      cause = "its directory does not exist";
    }
    return new UnusableInputException("cannot write " + file + ": " + cause, failure);
  }

  private static FileAttribute<?>[] ownerOnly(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
        }
        : new FileAttribute<?>[0];
  }
}
