package dev.evenhand.cli.demo;

import java.io.PrintWriter;

/** A bar that redraws itself on a terminal, and elsewhere prints a line at each quarter. */
final class ProgressBar {
  private static final int WIDTH = 32;

  private final PrintWriter err;
  private final String label;

  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22
  private final boolean terminal = System.console() != null;

  private int shownPercent = -1;

  ProgressBar(PrintWriter err, String label) {
    this.err = err;
    this.label = label;
  }

  void show(long done, long total) {
    int percent = done >= total ? 100 : (int) (100.0 * done / total);
    if (terminal ? percent == shownPercent : percent / 25 <= shownPercent / 25) {
      return;
    }
    shownPercent = percent;
    int filled = WIDTH * percent / 100;
    String bar =
        "%-9s[%s%s] %3d%%"
            .formatted(label, "#".repeat(filled), "-".repeat(WIDTH - filled), percent);
    err.print((terminal ? "\r" : "") + bar + (terminal && percent < 100 ? "" : "\n"));
    err.flush();
  }

  /** Frees the line for other output. The next {@link #show} draws the bar again. */
  void clear() {
    if (terminal && shownPercent >= 0 && shownPercent < 100) {
      err.print("\r" + " ".repeat(WIDTH + 16) + "\r");
      err.flush();
      shownPercent = -1;
    }
  }
}
