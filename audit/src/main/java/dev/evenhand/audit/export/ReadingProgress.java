package dev.evenhand.audit.export;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Writes a line of progress every two seconds while an export is read. */
public final class ReadingProgress {
  private static final long STEP_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final PrintWriter out;
  private final String activity;
  private long shownNanos = System.nanoTime();

  public ReadingProgress(PrintWriter out, String activity) {
    this.out = out;
    this.activity = activity;
  }

  public void update(long doneBytes, long totalBytes) {
    if (doneBytes < totalBytes && System.nanoTime() - shownNanos > STEP_NANOS) {
      shownNanos = System.nanoTime();
      long percent = 100 * doneBytes / totalBytes;
      out.printf(Locale.ROOT, "%s: %d%% of %,.1f MB%n", activity, percent, totalBytes / 1e6);
    }
  }
}
