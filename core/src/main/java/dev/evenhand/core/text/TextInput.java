package dev.evenhand.core.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * Reads a text file the same way whether it was saved as UTF-8 or UTF-16, with a BOM or without.
 */
public final class TextInput {
  private TextInput() {}

  /**
   * Returns a whole file, with every line ending as {@code \n}.
   *
   * @throws UnusableInputException if it is missing, longer than {@code maxBytes} or not text
   */
  public static String read(Path file, int maxBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new UnusableInputException(file + " is over the limit of " + maxBytes + " bytes");
      }
      StringWriter text = new StringWriter(bytes.length);
      reader(new ByteArrayInputStream(bytes)).transferTo(text);
      return text.toString().replace("\r\n", "\n").replace('\r', '\n');
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /**
   * Decodes a stream. Reading throws {@link CharacterCodingException} at bytes that are not text.
   */
  public static BufferedReader reader(InputStream bytes) throws IOException {
    InputStream in = new BufferedInputStream(bytes);
    in.mark(2);
    int first = in.read();
    int second = in.read();
    in.reset();
    BufferedReader reader =
        new BufferedReader(new InputStreamReader(in, charset(first, second).newDecoder()));
    reader.mark(1);
    if (reader.read() != '\uFEFF') {
      reader.reset();
    }
    return reader;
  }

  /** Puts a failure to read {@code file} in words for the person who named it. */
  public static UnusableInputException unreadable(Path file, IOException failure) {
    String cause;
    if (failure instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (failure instanceof AccessDeniedException) {
      cause = "permission denied";
    } else if (failure instanceof CharacterCodingException) {
      cause = "it is not UTF-8 or UTF-16 text; save it as UTF-8";
    } else {
      cause = String.valueOf(failure.getMessage());
    }
    return new UnusableInputException("cannot read " + file + ": " + cause, failure);
  }

  /** Without a BOM, UTF-16 shows in the zero byte of its first character. */
  private static Charset charset(int first, int second) {
    if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
      return UTF_16LE;
    }
    if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0)) {
      return UTF_16BE;
    }
    return UTF_8;
  }
}
