package dev.evenhand.audit.stats;

import dev.evenhand.audit.export.Export;
import dev.evenhand.audit.stats.battery.DealSample;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code audit stats}. */
@Command(
    name = "stats",
    description = {
      "Test the deals of an export, or of any file, for statistical bias.",
      "The whole battery is judged at 99%%. Exits with 0 for a pass, 1 for a failure, and 2 for"
          + " input that is unusable or too small to judge."
    },
    footer = {
      "%nExamples:",
      "  audit stats export/",
      "  audit stats --decks lab.csv --deck-size 52 --json",
      "  evenhand sample --hands 100000 --cards 9 | audit stats --decks -"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class StatsCommand implements Callable<Integer> {
  private static final int DEALS_A_REPORT = 500_000;

  @Spec private CommandSpec spec;

  @Parameters(arity = "0..1", paramLabel = "EXPORT", description = "The directory of an export.")
  private @Nullable Path export;

  @Option(
      names = "--decks",
      paramLabel = "FILE",
      description =
          "A file with one deal a line, or - for standard input. Cards are names such as As, as or"
              + " 10s, or numbers from 0 or 1, between spaces, commas, semicolons or tabs.")
  private @Nullable Path decks;

  @Option(
      names = "--deck-size",
      paramLabel = "N",
      description = "The cards in that file's deck, from 2 to 1000. By default it is inferred.")
  private @Nullable Integer deckSize;

  @Option(names = "--json", description = "Write the results as JSON.")
  private boolean json;

  @Override
  public Integer call() {
    Analysis analysis = analyse();
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(analysis.json().toPrettyString());
    } else {
      analysis.print(out);
    }
    out.flush();
    return switch (analysis.judgement().verdict()) {
      case PASS -> 0;
      case FAIL -> 1;
      case INCONCLUSIVE -> 2;
    };
  }

  private Analysis analyse() {
    if (decks != null && export == null) {
      if (deckSize != null && (deckSize < 2 || deckSize > DealSample.MAX_DECK_SIZE)) {
        throw usage("--deck-size must be from 2 to " + DealSample.MAX_DECK_SIZE);
      }
      return DealFile.test(decks, deckSize, this::showDeals);
    }
    if (export == null || decks != null) {
      throw usage("give either an export or --decks FILE");
    }
    if (deckSize != null) {
      throw usage("--deck-size goes with --decks; an export states its decks");
    }
    if (Files.isRegularFile(export)) {
      throw usage(export + " is a file: unpack an archived export, or use --decks for deals");
    }
    return ExportSample.of(Export.open(export), spec.commandLine().getErr()).test();
  }

  private void showDeals(long deals) {
    if (deals % DEALS_A_REPORT == 0) {
      spec.commandLine().getErr().println(String.format(Locale.ROOT, "Read %,d deals", deals));
    }
  }

  private ParameterException usage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
