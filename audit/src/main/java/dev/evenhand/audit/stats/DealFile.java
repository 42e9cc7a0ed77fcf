package dev.evenhand.audit.stats;

import dev.evenhand.audit.stats.DealLines.Line;
import dev.evenhand.audit.stats.battery.DealSample;
import dev.evenhand.audit.stats.battery.Judgement;
import dev.evenhand.audit.stats.battery.Stage;
import dev.evenhand.core.text.TextInput;
import dev.evenhand.core.text.UnusableInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tests a file of deals in one pass, so that it may be a pipe. Its first deals show the deck. */
final class DealFile {
  private static final int PREVIEW_CARDS = 200_000;
  private static final int MOST_LISTED_CARDS = 16;

  private final DealLines lines;
  private final List<Line> preview = new ArrayList<>();
  private final BitSet seen = new BitSet();

  private DealFile(DealLines lines) {
    this.lines = lines;
  }

  /**
   * Tests a file, or standard input for "-".
   *
   * @param deckSize null to infer the deck
   * @param progress is told the number of deals read so far
   */
  static Analysis test(Path file, @Nullable Integer deckSize, LongConsumer progress) {
    boolean piped = file.toString().equals("-");
    String name = piped ? "standard input" : file.toString();
    try (InputStream in = piped ? System.in : Files.newInputStream(file)) {
      DealFile deals = new DealFile(new DealLines(TextInput.reader(in), name));
      deals.readPreview();
      if (deals.preview.isEmpty()) {
        throw new UnusableInputException(
            name + " holds no deals: write one a line, such as As Td 2c");
      }
      return deals.test(deckSize, progress);
    } catch (IOException e) {
      throw TextInput.unreadable(file, e);
    }
  }

  private void readPreview() throws IOException {
    int cards = 0;
    while (cards < PREVIEW_CARDS) {
      Line line = lines.next();
      if (line == null) {
        return;
      }
      preview.add(line);
      Arrays.stream(line.cards()).forEach(seen::set);
      cards += line.cards().length;
    }
  }

  private Analysis test(@Nullable Integer deckSize, LongConsumer progress) throws IOException {
    boolean wholeDecks = preview.stream().allMatch(l -> l.cards().length == seen.cardinality());
    BitSet deck =
        deckSize == null
            ? DeckChoice.inferred(seen, lines.named(), wholeDecks)
            : DeckChoice.stated(seen, lines.named(), deckSize);
    int[] cards = deck.stream().toArray();
    int[] indexOf = new int[DealLines.MAX_NUMBER + 1];
    Arrays.setAll(indexOf, card -> Arrays.binarySearch(cards, card));
    DealSample sample = new DealSample(Arrays.stream(cards).mapToObj(lines::name).toList());
    BitSet absent = (BitSet) deck.clone();
    long deals = 0;
    for (Line line = next(deals); line != null; line = next(deals)) {
      int[] deal = line.cards();
      for (int i = 0; i < deal.length; i++) {
        if (indexOf[deal[i]] < 0) {
          throw lines.problem(
              line.number(),
              "card %s is not in the deck of %s; give the right size with --deck-size"
                  .formatted(lines.name(deal[i]), describe(deck)));
        }
        absent.clear(deal[i]);
        deal[i] = indexOf[deal[i]];
      }
      sample.add(deal);
      progress.accept(++deals);
    }
    Judgement judgement = new Judgement(List.of(sample.test(Stage.CARDS)));
    return new Analysis(judgement, notes(deck, absent, deckSize == null));
  }

  private @Nullable Line next(long dealsRead) throws IOException {
    return dealsRead < preview.size() ? preview.get((int) dealsRead) : lines.next();
  }

  private List<String> notes(BitSet deck, BitSet absent, boolean inferred) {
    List<String> notes = new ArrayList<>(lines.notes());
    notes.add(
        inferred
            ? "The deck was inferred: " + describe(deck) + ". If not so, give --deck-size."
            : "The deck is as stated: " + describe(deck) + ".");
    if (inferred && lines.named() && deck.cardinality() < 52) {
      notes.add(
          "If a full deck was meant, %d of its cards never come: test with --deck-size 52."
              .formatted(52 - deck.cardinality() + absent.cardinality()));
    }
    if (!absent.isEmpty()) {
      notes.add("Cards of the deck that never come: " + list(absent) + ".");
    }
    return notes;
  }

  private String describe(BitSet deck) {
    int first = deck.nextSetBit(0);
    boolean unbroken = deck.length() - first == deck.cardinality();
    return deck.cardinality()
        + " cards, "
        + (unbroken ? lines.name(first) + " to " + lines.name(deck.length() - 1) : list(deck));
  }

  private String list(BitSet cards) {
    int more = cards.cardinality() - MOST_LISTED_CARDS;
    return cards.stream()
        .limit(MOST_LISTED_CARDS)
        .mapToObj(lines::name)
        .collect(Collectors.joining(" ", "", more > 0 ? " and " + more + " more" : ""));
  }
}
