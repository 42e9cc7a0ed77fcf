package dev.evenhand.audit.report;

import java.util.Locale;

/** How a result is coloured. Its words always say the same, for print in black and white. */
enum Tone {
  GOOD,
  WARN,
  BAD,
  MUTED;

  String style() {
    return name().toLowerCase(Locale.ROOT);
  }

  Html badge(String text) {
    return Html.of("<span class=\"badge {}\">{}</span>", style(), text);
  }
}
