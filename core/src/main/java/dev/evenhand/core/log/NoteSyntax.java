package dev.evenhand.core.log;

import java.util.Base64;

/** The spelling rules of C2SP signed-note. Each value has exactly one accepted spelling. */
final class NoteSyntax {
  static final String SIGNATURE_PREFIX = "— ";

  private NoteSyntax() {}

  /** Whether this can be UTF-8 and has no ASCII control character but newline. */
  static boolean isText(String text) {
    return text.codePoints()
        .noneMatch(c -> (c < ' ' && c != '\n') || Character.getType(c) == Character.SURROGATE);
  }

  static boolean isKeyName(String name) {
    return !name.isEmpty()
        && isText(name)
        && name.codePoints()
            .noneMatch(c -> c == '+' || c == '\n' || c == 0x85 || Character.isSpaceChar(c));
  }

  /** Decodes padded base64 whose spare bits are zero. */
  static byte[] base64(String text, String what) throws VerificationException {
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new VerificationException(what + " is not base64");
    }
    if (!Base64.getEncoder().encodeToString(bytes).equals(text)) {
      throw new VerificationException(what + " is not canonical base64");
    }
    return bytes;
  }
}
