package dev.evenhand.audit.verify;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code audit verify}. */
@Command(
    name = "verify",
    description =
        "Verify an export: its signature and tree, every hand from raw bits to payouts, and every chip.",
    sortOptions = false,
    footer = {
      "",
      "Exit status: 0 pass, 1 fail, 2 no verdict (bad usage or unusable input).",
      "",
      "Examples:",
      "  audit verify export --key room.key",
      "  audit verify export --key room.key --since may.checkpoint --receipts inbox",
      "  audit verify may --key room.key --save-state room.state",
      "  audit verify june --key room.key --state room.state --save-state room.state"
    })
public final class VerifyCommand implements Callable<Integer> {
  @Mixin private final AuditOptions options = new AuditOptions();

  @Option(
      names = "--since",
      paramLabel = "CHECKPOINT",
      description =
          "A file of earlier checkpoints, or an earlier export, which the log must extend. May be repeated.")
  private List<Path> since = new ArrayList<>();

  @Option(
      names = "--receipts",
      paramLabel = "PATH",
      arity = "1..*",
      description = "Players' receipts, or directories of *.receipt files.")
  private List<Path> receipts = new ArrayList<>();

  @Option(
      names = "--save-state",
      paramLabel = "FILE",
      description = "If the audit passes, save what the next one needs to read only newer records.")
  private @Nullable Path saveState;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Spec private @Nullable CommandSpec spec;

  @Override
  public Integer call() {
    CommandLine line = Objects.requireNonNull(spec).commandLine();
    Audit audit = options.audit(line.getErr());
    since.forEach(audit::since);
    receipts.forEach(audit::receipts);
    if (saveState != null) {
      audit.saveState(saveState);
    }
    AuditResult result = audit.run();
    line.getOut().print(json ? result.json() + "\n" : result.summary());
    line.getOut().flush();
    if (saveState != null) {
      line.getErr().println(result.passed() ? "The state was saved." : "The state was not saved.");
    }
    return result.passed() ? 0 : 1;
  }
}
