package dev.evenhand.audit.stats;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.audit.Run;
import dev.evenhand.audit.stats.battery.FairDeals;
import dev.evenhand.core.cards.Cards;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DealFileTest {
  private static final String CLEAN = deals(600, 52, 9, Cards::name);

  @TempDir Path folder;

  private static String deals(int count, int n, int k, IntFunction<String> name) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(() -> FairDeals.deal(random, n, k))
        .limit(count)
        .map(deal -> Arrays.stream(deal).mapToObj(name).collect(joining(" ", "", "\n")))
        .collect(joining());
  }

  private Run stats(String text, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("deals.txt"), text);
    return Run.of(Stream.concat(Stream.of("stats", "--decks", file), Stream.of(options)).toArray());
  }

  @Test
  void fairDealsPassAndSayWhatWasSkipped() throws IOException {
    Run run = stats(CLEAN);
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .startsWith("PASS")
        .contains("The deck was inferred: 52 cards, 2c to As", "weak: needs 2,600 deals, has 600")
        .containsPattern("skipped +pairs of positions +needs 1,530 deals, has 600");
  }

  @Test
  void everyOrdinarySpellingReadsAlike() throws IOException {
    var expected = stats(CLEAN, "--json").json().get("tests");
    for (String text :
        List.of(
            CLEAN.toLowerCase(Locale.ROOT),
            CLEAN.toUpperCase(Locale.ROOT).replace("T", "10"),
            CLEAN.replace('s', '\u2660').replace(' ', '\u00A0'),
            CLEAN.replace(" ", ", ").replace("\n", ",,\r\n"),
            CLEAN.replace(' ', ';').replace('\n', '\r'),
            CLEAN.replace(' ', '\t').replace("\n", "\n\t\n").strip(),
            CLEAN.replaceAll("(\\S+) ?", "\"$1\","),
            "\uFEFF# from the lab\n" + CLEAN.replace("\n", " // ok\n"),
            "0,1,2,3,4,5,6,7,8\n" + CLEAN,
            "Lab run\nCard 1,Card 2,Card 3\n" + CLEAN + "Card 1,Card 2,Card 3\n")) {
      assertThat(stats(text, "--json").json().get("tests")).as(text).isEqualTo(expected);
    }
    for (var charset : List.of(UTF_16, UTF_16LE)) {
      Path file = Files.writeString(folder.resolve("wide.txt"), CLEAN, charset);
      assertThat(Run.of("stats", "--decks", file, "--json").json().get("tests"))
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource({"52,52,0", "52,5,1", "36,36,1", "2,2,0", "3,1,1", "5,5,0", "54,54,1", "104,7,0"})
  void numberedDecksOfAnySizePass(int n, int k, int first) throws IOException {
    Run run = stats(deals(700, n, k, card -> Integer.toString(card + first)));
    assertThat(run.out()).startsWith("PASS").contains(n + " cards, " + first + " to ");
  }

  @Test
  void numbersMayBeWrittenAsDecimals() throws IOException {
    assertThat(stats(deals(300, 52, 5, card -> String.format(Locale.ROOT, "%e", (double) card))))
        .isEqualTo(stats(deals(300, 52, 5, Integer::toString)));
  }

  @Test
  void linesMayDifferInLength() throws IOException {
    String mixed = CLEAN + deals(1, 52, 52, card -> Cards.name(51 - card)) + "As\n";
    assertThat(stats(mixed).out()).startsWith("PASS").contains("602 deals");
  }

  @Test
  void aCardThatNeverComesFailsUnlessTheDeckIsStated() throws IOException {
    List<IntFunction<String>> names =
        List.of(Cards::name, Integer::toString, card -> Integer.toString(card + 1));
    for (IntFunction<String> name : names) {
      for (int k : new int[] {9, 51}) {
        String text = deals(600, 51, k, name);
        assertThat(stats(text).out()).startsWith("FAIL").contains("never come: " + name.apply(51));
        assertThat(stats(text, "--deck-size", "51").out()).startsWith("PASS");
      }
    }
  }

  @Test
  void decksThatWereNeverShuffledAreNotTakenForHeadings() throws IOException {
    assertThat(stats("1 2 3 4 5 6 7\n".repeat(30)).out()).startsWith("FAIL").contains("29 deals");
  }

  @Test
  void aShortDeckIsInferredAloud() throws IOException {
    String text = deals(600, 36, 9, card -> Cards.name(card + 16));
    assertThat(stats(text).out()).startsWith("PASS").contains("16 of its cards never come");
    assertThat(stats(text, "--deck-size", "52").status()).isEqualTo(1);
  }

  @Test
  void aSmallSampleNeverPassesButCanFail() throws IOException {
    Run small = stats(deals(259, 52, 52, Cards::name), "--json");
    assertThat(small.status()).isEqualTo(2);
    assertThat(small.json().get("verdict").asText()).isEqualTo("inconclusive");
    assertThat(stats("As\n").out()).startsWith("INCONCLUSIVE");
    Run repeated = stats(deals(1, 52, 52, Cards::name).repeat(2), "--json");
    assertThat(repeated.status()).isEqualTo(1);
    assertThat(repeated.failed()).containsExactly("cards/duplicates");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "As Kd~~2c 3c 2C | line 3: card 2c comes twice",
        "As Kd~Xs 2c     | line 2: 'Xs' is not a card",
        "As Zz Kd        | line 1: 'Zz' is not a card",
        "1 2 x 4         | line 1: 'x' is not a card",
        "1 2~1 -2        | line 2: '-2' is not a card",
        "1 99999999999 3 | line 1: '99999999999' is not a card",
        "As Kd~7 2c      | line 2: '7' is a number among card names",
        "As,,Kd          | line 1: the cell of card 2 is empty",
        ",As,Kd          | line 1: the cell of card 1 is empty",
        "1,2~3,#N/A,4    | line 2: '#N/A' is not a card",
        "1 2.5 3         | line 1: '2.5' is not a card",
        "~~# nothing     | holds no deals"
      })
  void badInputIsRefusedWithItsLine(String text, String message) throws IOException {
    Run run = stats(text.replace("~", "\r\n"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void limitsAndBadUsageAreRefused() throws IOException {
    assertThat(stats("7".repeat(70_000)).err()).contains("line 1: over the limit");
    assertThat(stats("1 2 9\n", "--deck-size", "5").err()).contains("card 9 is not in the deck");
    assertThat(stats(CLEAN, "--deck-size", "1").err()).contains("from 2 to 1000");
    assertThat(Run.of("stats").status()).isEqualTo(2);
    assertThat(Run.of("stats", "--decks", folder.resolve("none")).err()).contains("no such file");
  }
}
