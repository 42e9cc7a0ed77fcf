package dev.evenhand.core.text;

/** Keeps other people's text from moving the cursor, forging a line or reversing what follows. */
public final class Printable {
  private Printable() {}

  /** Returns the text with each control character spelled out as an escape. */
  public static String of(String text) {
    if (isPlain(text)) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    text.codePoints()
        .forEach(c -> out.append(isControl(c) ? "\\u%04x".formatted(c) : Character.toString(c)));
    return out.toString();
  }

  /** Whether the text has no control character, line break or change of writing direction. */
  public static boolean isPlain(String text) {
    return text.codePoints().noneMatch(Printable::isControl);
  }

  private static boolean isControl(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069)
        || Character.getType(c) == Character.SURROGATE;
  }
}
