package dev.evenhand.core.log;

import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Pattern;

/** A log's name, length and Merkle root: the text of a C2SP tlog-checkpoint. */
@SuppressWarnings("ArrayRecordComponent") // The root is copied both ways and compared by value.
public record Checkpoint(String origin, long size, byte[] root) {
  private static final Pattern SIZE = Pattern.compile("0|[1-9][0-9]{0,18}");

  public Checkpoint {
    if (origin.isEmpty() || origin.contains("\n") || !NoteSyntax.isText(origin)) {
      throw new IllegalArgumentException("an origin is one line of text");
    }
    if (size < 0 || root.length != Merkle.HASH_BYTES) {
      throw new IllegalArgumentException("a checkpoint has a size from 0 and a 32-byte root");
    }
    root = root.clone();
  }

  /** Reads a note's text. Extension lines are allowed, and ignored. */
  static Checkpoint parse(String text) throws VerificationException {
    String[] lines = text.split("\n", -1);
    if (lines.length < 4 || text.contains("\n\n") || !SIZE.matcher(lines[1]).matches()) {
      throw new VerificationException("the signed text is not a checkpoint");
    }
    try {
      return new Checkpoint(
          lines[0], Long.parseLong(lines[1]), NoteSyntax.base64(lines[2], "the checkpoint's root"));
    } catch (IllegalArgumentException e) {
      throw new VerificationException("the signed text is not a checkpoint: " + e.getMessage());
    }
  }

  /** The text that is signed. */
  String text() {
    return origin + "\n" + size + "\n" + Base64.getEncoder().encodeToString(root) + "\n";
  }

  @Override
  public byte[] root() {
    return root.clone();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Checkpoint that
        && origin.equals(that.origin)
        && size == that.size
        && Arrays.equals(root, that.root);
  }

  @Override
  public int hashCode() {
    return Objects.hash(origin, size, Arrays.hashCode(root));
  }

  @Override
  public String toString() {
    return text().strip().replace('\n', ' ');
  }
}
