package dev.evenhand.core.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** The public key that checks a room's checkpoints. Safe to share between threads. */
public final class VerifierKey {
  private static final int MAX_NOTE_CHARS = 128 * 1024;
  private static final int MAX_SIGNATURES = 100;
  private static final int ID_BYTES = 4;
  private static final byte ED25519 = 1;

  private final String name;
  private final byte[] id;
  private final Ed25519.PublicPoint point;
  private final String spelling;

  VerifierKey(String name, Ed25519.PublicPoint point) {
    byte[] typed = new byte[1 + Ed25519.PUBLIC_KEY_SIZE];
    typed[0] = ED25519;
    Ed25519.encodePublicPoint(point, typed, 1);
    MessageDigest digest = Merkle.sha256();
    digest.update((name + "\n").getBytes(UTF_8));
    this.name = name;
    this.point = point;
    this.id = Arrays.copyOf(digest.digest(typed), ID_BYTES);
    this.spelling =
        name + "+" + HexFormat.of().formatHex(id) + "+" + Base64.getEncoder().encodeToString(typed);
  }

  /** Reads {@code name+keyid+base64}, exactly as {@link #toString} spells it: no line ending. */
  public static VerifierKey parse(String text) throws VerificationException {
    String[] parts = text.split("\\+", 3);
    if (parts.length != 3 || !NoteSyntax.isKeyName(parts[0])) {
      throw new VerificationException("a verifier key has the form name+keyid+base64");
    }
    byte[] typed = NoteSyntax.base64(parts[2], "the verifier key");
    Ed25519.PublicPoint point =
        typed.length == 1 + Ed25519.PUBLIC_KEY_SIZE && typed[0] == ED25519
            ? Ed25519.validatePublicKeyFullExport(typed, 1)
            : null;
    if (point == null) {
      throw new VerificationException("the verifier key is not an Ed25519 public key");
    }
    VerifierKey key = new VerifierKey(parts[0], point);
    if (!key.spelling.equals(text)) {
      throw new VerificationException("the verifier key's id does not match its name and key");
    }
    return key;
  }

  public String name() {
    return name;
  }

  /**
   * Returns the checkpoint in a note that this key has signed. Signatures of other keys, such as a
   * witness's, must be well formed and are otherwise ignored. Check the origin yourself: one key
   * signs all the logs of a room.
   */
  public Checkpoint open(String note) throws VerificationException {
    int blank = note.lastIndexOf("\n\n");
    if (note.length() > MAX_NOTE_CHARS
        || blank < 0
        || !note.endsWith("\n")
        || !NoteSyntax.isText(note)) {
      throw new VerificationException("the checkpoint is not a signed note");
    }
    String text = note.substring(0, blank + 1);
    String[] lines = note.substring(blank + 2).lines().toArray(String[]::new);
    if (lines.length > MAX_SIGNATURES) {
      throw new VerificationException("the checkpoint has over " + MAX_SIGNATURES + " signatures");
    }
    boolean signed = false;
    for (String line : lines) {
      signed |= checkSignature(line, text.getBytes(UTF_8));
    }
    if (!signed) {
      throw new VerificationException("the checkpoint is not signed by the key " + this);
    }
    return Checkpoint.parse(text);
  }

  /** Returns false for another key's signature, and throws for a bad one. */
  private boolean checkSignature(String line, byte[] text) throws VerificationException {
    String[] parts = line.split(" ", -1);
    if (!line.startsWith(NoteSyntax.SIGNATURE_PREFIX)
        || parts.length != 3
        || !NoteSyntax.isKeyName(parts[1])) {
      throw new VerificationException("the checkpoint has a malformed signature line");
    }
    byte[] signature = NoteSyntax.base64(parts[2], "the checkpoint's signature");
    if (signature.length <= ID_BYTES) {
      throw new VerificationException("the checkpoint's signature is too short");
    }
    if (!parts[1].equals(name) || !Arrays.equals(signature, 0, ID_BYTES, id, 0, ID_BYTES)) {
      return false;
    }
    if (signature.length != ID_BYTES + Ed25519.SIGNATURE_SIZE
        || !Ed25519.verify(signature, ID_BYTES, point, text, 0, text.length)) {
      throw new VerificationException("the checkpoint's signature is wrong");
    }
    return true;
  }

  String signatureLine(byte[] signature) {
    byte[] named = ByteBuffer.allocate(ID_BYTES + signature.length).put(id).put(signature).array();
    return NoteSyntax.SIGNATURE_PREFIX
        + name
        + " "
        + Base64.getEncoder().encodeToString(named)
        + "\n";
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof VerifierKey that && spelling.equals(that.spelling);
  }

  @Override
  public int hashCode() {
    return spelling.hashCode();
  }

  /** The key as signed-note spells it: {@code name+keyid+base64}. */
  @Override
  public String toString() {
    return spelling;
  }
}
