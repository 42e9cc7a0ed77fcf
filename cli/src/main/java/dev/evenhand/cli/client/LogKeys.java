package dev.evenhand.cli.client;

import dev.evenhand.core.log.VerificationException;
import dev.evenhand.core.log.VerifierKey;
import dev.evenhand.core.text.TextInput;
import dev.evenhand.core.text.UnusableInputException;
import java.io.File;
import java.nio.file.Path;

/** Reads the log key that a command was given. */
final class LogKeys {
  private static final int MAX_FILE_BYTES = 4096;

  private LogKeys() {}

  /** Takes the key itself, or the name of a file that holds it. */
  static String read(String keyOrFile) {
    boolean isFile = new File(keyOrFile).exists() || !keyOrFile.contains("+");
    String key = (isFile ? TextInput.read(Path.of(keyOrFile), MAX_FILE_BYTES) : keyOrFile).strip();
    try {
      return VerifierKey.parse(key).toString();
    } catch (VerificationException e) {
      throw new UnusableInputException("--key: " + e.getMessage(), e);
    }
  }
}
