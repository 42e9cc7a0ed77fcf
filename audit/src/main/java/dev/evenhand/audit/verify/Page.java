package dev.evenhand.audit.verify;

import dev.evenhand.core.text.Printable;
import java.util.Locale;

/** Lines of text for a terminal, in which no name can forge a line or move the cursor. */
final class Page {
  private static final int WIDTH = 100;
  private static final int LABEL_WIDTH = 16;

  private final StringBuilder text = new StringBuilder();

  static String count(long count, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? one : many);
  }

  void line(String format, Object... values) {
    text.append(Printable.of(String.format(Locale.ROOT, format, values))).append('\n');
  }

  /** Adds a label, and beside it a text that is folded at spaces. */
  void row(String label, String format, Object... values) {
    String rest = Printable.of(String.format(Locale.ROOT, format, values));
    int room = WIDTH - LABEL_WIDTH;
    do {
      int space = rest.length() <= room ? -1 : rest.lastIndexOf(' ', room);
      int end = space > 0 ? space : rest.length();
      line("%-" + (LABEL_WIDTH - 1) + "s %s", label, rest.substring(0, end));
      rest = rest.substring(end).stripLeading();
      label = "";
    } while (!rest.isEmpty());
  }

  void gap() {
    text.append('\n');
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
