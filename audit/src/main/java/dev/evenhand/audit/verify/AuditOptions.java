package dev.evenhand.audit.verify;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The export and the options of every command that runs an audit. */
final class AuditOptions {
  private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(2);

  @Parameters(index = "0", paramLabel = "EXPORT", description = "The export's directory.")
  private Path export = Path.of("");

  @Option(
      names = "--key",
      paramLabel = "KEY",
      description =
          "The operator's registered key, or a file that holds it. Without it, the signer is not checked.")
  private @Nullable String key;

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "A state that an earlier audit saved. A partial export needs one.")
  private @Nullable Path state;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads that check hands. Default: one for each core.")
  private @Nullable Integer threads;

  private long shownNanos;

  /** Returns an audit that writes a line of progress every two seconds. */
  Audit audit(PrintWriter err) {
    Audit audit = Audit.of(export);
    if (key != null) {
      audit.key(key);
    }
    if (state != null) {
      audit.state(state);
    }
    if (threads != null) {
      audit.threads(threads);
    }
    shownNanos = System.nanoTime();
    return audit.progress(
        (done, total) -> {
          if (done < total && System.nanoTime() - shownNanos > PROGRESS_NANOS) {
            shownNanos = System.nanoTime();
            err.printf(
                Locale.ROOT, "Verifying: %d%% of %,d MB%n", 100 * done / total, total / 1_000_000);
          }
        });
  }
}
