package dev.evenhand.audit.stats;

import java.io.PrintWriter;
import java.util.Locale;

/** Writes a line of progress for every 50 MB of an export. */
public final class ReadingProgress {
  private static final long STEP_BYTES = 50_000_000;

  private final PrintWriter out;
  private final String activity;
  private long nextBytes = STEP_BYTES;

  public ReadingProgress(PrintWriter out, String activity) {
    this.out = out;
    this.activity = activity;
  }

  public void update(long doneBytes, long totalBytes) {
    if (doneBytes >= nextBytes) {
      nextBytes = doneBytes + STEP_BYTES;
      long percent = 100 * doneBytes / totalBytes;
      out.printf(Locale.ROOT, "%s: %d%% of %,d MB%n", activity, percent, totalBytes / 1_000_000);
    }
  }
}
