package dev.evenhand.cli;

import com.google.protobuf.ByteString;
import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.cards.Deck;
import dev.evenhand.core.deal.Cut;
import dev.evenhand.core.text.UnusableInputException;
import dev.evenhand.server.entropy.EntropyPool;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Prints deals or raw bytes from the code that a server deals with, for outside tests. */
@Command(
    name = "sample",
    description = "Print deals, or raw entropy, from the code that a server deals with.",
    sortOptions = false,
    customSynopsis = {
      "evenhand sample --hands N --cards K [--short-deck] [--no-cut]",
      "                       [--entropy SOURCE]... [--min-entropy H]",
      "       evenhand sample --raw BYTES [--entropy SOURCE] [--min-entropy H]"
    },
    footer = {
      "",
      "Examples:",
      "  evenhand sample --hands 5 --cards 17",
      "  evenhand sample --hands 1000000 --cards 52 --no-cut > decks.txt",
      "  evenhand sample --hands 5 --cards 9 --entropy rdseed --entropy os",
      "  evenhand sample --raw 1000000 > noise.bin"
    })
final class SampleCommand implements Callable<Integer> {
  private static final int BATCH_BYTES = 32 * 1024;
  private static final int SEED_BYTES = 32;

  @Spec private @Nullable CommandSpec spec;

  @Option(names = "--hands", paramLabel = "N", description = "Print N deals, one a line.")
  private @Nullable Long hands;

  @Option(names = "--cards", paramLabel = "K", description = "Cards in each deal.")
  private @Nullable Integer cards;

  @Option(names = "--short-deck", description = "Deal from 36 cards, sixes to aces, not 52.")
  private boolean shortDeck;

  @Option(
      names = "--no-cut",
      description = "Print the draw itself. Otherwise each is cut with one fresh seed.")
  private boolean noCut;

  @Option(
      names = "--raw",
      paramLabel = "BYTES",
      description = "Write this many binary bytes, health-tested but not debiased.")
  private @Nullable Long rawBytes;

  @Option(
      names = "--entropy",
      paramLabel = "SOURCE",
      description = {
        "rdseed, hwrng, file:PATH or os. Repeat it to XOR several. Default: rdseed, else hwrng."
      })
  private List<String> sources = new ArrayList<>();

  @Option(
      names = "--min-entropy",
      paramLabel = "H",
      description = "Claimed for each raw bit: above 0, at most 1. Default: ${DEFAULT-VALUE}.")
  private double minEntropy = EntropyPool.DEFAULT_MIN_ENTROPY;

  @Override
  public Integer call() throws IOException {
    if (rawBytes != null) {
      require(
          hands == null && cards == null && !noCut && !shortDeck,
          "--raw does not go with --hands, --cards, --short-deck or --no-cut");
      require(rawBytes >= 0, "--raw must not be negative");
      require(sources.size() <= 1, "--raw takes one --entropy source");
      try (EntropyPool pool = openPool()) {
        writeRaw(pool, rawBytes);
      }
    } else if (hands != null && cards != null) {
      Deck deck = shortDeck ? Deck.SHORT : Deck.FULL;
      require(hands >= 0, "--hands must not be negative");
      require(cards >= 1 && cards <= deck.size(), "--cards must be from 1 to " + deck.size());
      try (EntropyPool pool = openPool()) {
        printDeals(pool, hands, deck, cards);
      }
    } else {
      require(false, "give both --hands and --cards, or --raw");
    }
    if (outputFailed() && !outputIsPipe()) {
      throw new IOException("cannot write to standard output: is the disk full?");
    }
    return 0;
  }

  private EntropyPool openPool() {
    if (sources.isEmpty()) {
      sources.add(
          EntropyPool.defaultHardware()
              .orElseThrow(
                  () ->
                      new UnusableInputException(
                          "this machine has neither rdseed nor hwrng:"
                              + " say --entropy os, or --entropy file:PATH")));
    }
    return EntropyPool.open(sources, minEntropy, null);
  }

  private void writeRaw(EntropyPool pool, long count) throws IOException {
    pool.awaitReady();
    for (long left = count; left > 0 && !outputFailed(); ) {
      ByteString bytes = pool.takeRaw((int) Math.min(left, BATCH_BYTES));
      bytes.writeTo(System.out);
      left -= bytes.size();
    }
  }

  private void printDeals(EntropyPool pool, long count, Deck deck, int k) {
    pool.awaitReady();
    int n = deck.size();
    String[] names =
        IntStream.range(0, n).mapToObj(i -> Cards.name(deck.card(i))).toArray(String[]::new);
    SecureRandom random = new SecureRandom();
    StringBuilder lines = new StringBuilder();
    try {
      for (long hand = 0; hand < count; hand++) {
        ByteString drawn = pool.draw(n, k, 1).shuffles().get(0).getDrawn();
        byte[] cut = noCut ? null : freshCut(random, hand + 1, n);
        for (int i = 0; i < k; i++) {
          int index = cut == null ? drawn.byteAt(i) : cut[drawn.byteAt(i)];
          lines.append(names[index]).append(i < k - 1 ? ' ' : '\n');
        }
        if (lines.length() >= BATCH_BYTES) {
          out().append(lines);
          lines.setLength(0);
          if (outputFailed()) {
            return;
          }
        }
      }
    } finally {
      out().append(lines).flush();
    }
  }

  private static byte[] freshCut(SecureRandom random, long hand, int n) {
    byte[] seed = new byte[SEED_BYTES];
    random.nextBytes(seed);
    return Cut.permutation(Cut.key("sample", hand, List.of(seed)), 0, n);
  }

  /** Flushes too. Each of the two layers keeps its errors to itself. */
  private boolean outputFailed() {
    return out().checkError() || System.out.checkError();
  }

  /** A pipe fails when its reader has seen enough, which is no error. Only a pipe cannot seek. */
  private static boolean outputIsPipe() {
    try {
      return new FileOutputStream(FileDescriptor.out).getChannel().position() < 0;
    } catch (IOException e) {
      return true;
    }
  }

  private PrintWriter out() {
    return Objects.requireNonNull(spec).commandLine().getOut();
  }

  private void require(boolean condition, String problem) {
    if (!condition) {
      throw new ParameterException(Objects.requireNonNull(spec).commandLine(), problem);
    }
  }
}
