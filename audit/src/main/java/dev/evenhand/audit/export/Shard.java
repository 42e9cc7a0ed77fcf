package dev.evenhand.audit.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenhand.core.log.Checkpoint;
import dev.evenhand.core.log.VerificationException;
import dev.evenhand.core.log.VerifierKey;
import dev.evenhand.core.text.TextInput;
import dev.evenhand.core.text.UnusableInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The directory of one log. Its checkpoint is signed by its key; whose key that is, is not known.
 */
public final class Shard {
  private static final int MAX_TEXT_BYTES = 128 * 1024;
  private static final Pattern RECORDS = Pattern.compile("records-[0-9]{12}\\.pb");

  private final List<Path> files = new ArrayList<>();
  private final VerifierKey key;
  private final String note;
  private final Checkpoint checkpoint;
  private long bytes;

  Shard(Path directory) {
    for (Path file : Export.list(directory)) {
      String name = file.getFileName().toString();
      boolean records = RECORDS.matcher(name).matches();
      if (!Files.isRegularFile(file)
          || !(records || name.equals("key") || name.equals("checkpoint"))) {
        throw Export.stray(file);
      }
      if (records) {
        files.add(file);
        bytes += size(file);
      }
    }
    if (files.isEmpty()) {
      throw new UnusableInputException(directory + " has no records file");
    }
    if (files.size() > 1 && size(files.get(files.size() - 1)) == 0) {
      throw new DamagedExportException(files.get(files.size() - 1) + " is empty");
    }
    String keyLine = text(directory.resolve("key"));
    note = text(directory.resolve("checkpoint"));
    try {
      key = VerifierKey.parse(keyLine.substring(0, keyLine.length() - 1));
      checkpoint = key.open(note);
    } catch (VerificationException e) {
      throw new DamagedExportException(e.getMessage() + " (in " + directory + ")");
    }
  }

  public VerifierKey key() {
    return key;
  }

  public Checkpoint checkpoint() {
    return checkpoint;
  }

  /** The checkpoint with its signature. */
  public String note() {
    return note;
  }

  /** The index of the first record: above 0 in a partial export. */
  public long firstIndex() {
    return firstIndexOf(files.get(0));
  }

  /** The size of the records files. */
  public long bytes() {
    return bytes;
  }

  public RecordReader records() {
    return new RecordReader(files);
  }

  static long firstIndexOf(Path file) {
    return Long.parseLong(file.getFileName().toString().replaceAll("[^0-9]", ""));
  }

  private static long size(Path file) {
    try {
      return Files.size(file);
    } catch (IOException e) {
      throw TextInput.unreadable(file, e);
    }
  }

  /** The export's own files were never typed or saved by a person, so they are read to the byte. */
  private static String text(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_TEXT_BYTES + 1);
      if (bytes.length > MAX_TEXT_BYTES) {
        throw new DamagedExportException(file + " is over " + MAX_TEXT_BYTES + " bytes");
      }
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      if (text.startsWith("\uFEFF") || text.contains("\r")) {
        throw new DamagedExportException(
            file + " has been saved again as text (it has a BOM or CRLF); copy the original");
      }
      if (!text.endsWith("\n")) {
        throw new DamagedExportException(file + " is cut short");
      }
      return text;
    } catch (CharacterCodingException e) {
      throw new DamagedExportException(file + " is not UTF-8; copy the original");
    } catch (IOException e) {
      throw TextInput.unreadable(file, e);
    }
  }
}
