package dev.evenhand.client.bots;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.client.Card;
import dev.evenhand.client.Decision;
import dev.evenhand.client.Game;
import dev.evenhand.client.HandView;
import dev.evenhand.client.Move;
import dev.evenhand.client.TableInfo;
import dev.evenhand.client.TableRules;
import dev.evenhand.client.TableView;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlausibleTest {
  @ParameterizedTest
  @CsvSource({
    "TRIPLE_DRAW, 7c 5d 4h 3s 2c, 3, ''",
    "TRIPLE_DRAW, Kc 7d 7h 3s 2c, 3, Kc 7h",
    "TRIPLE_DRAW, 6c 5d 4h 3s 2c, 2, 6c",
    "TRIPLE_DRAW, Tc 7d 4h 3s 2c, 3, Tc",
    "SINGLE_DRAW, Tc 7d 4h 3s 2c, 1, ''",
    "SINGLE_DRAW, Ac 5d 4h 3s 2c, 1, Ac",
    "BADUGI, Ac 2d 3h 9s, 3, ''",
    "BADUGI, Ac 2c 3h Ks, 3, 2c Ks"
  })
  void drawsAsAPlayerWould(Game game, String hand, int drawsLeft, String thrown) {
    assertThat(Draws.discards(game, Card.parse(hand), drawsLeft)).isEqualTo(Card.parse(thrown));
  }

  @ParameterizedTest
  @CsvSource({
    "HOLDEM, As Ad, 7c 2d",
    "OMAHA_HI_LO, As Ad 2s 3d, 9c 9d 9h 9s",
    "STUD, Ks Kd Kc, 2c 7d 9h",
    "RAZZ, As 2d 3c, Ks Kd Kc",
    "TRIPLE_DRAW, 7c 5d 4h 3s 2c, Ac Ad Kh Ks Qc",
    "BADUGI, Ac 2d 3h 4s, Kc Qc Jc Tc"
  })
  void mostlyPlaysGoodHandsAndFoldsBadOnesToABigBet(Game game, String good, String bad) {
    assertThat(folds(game, good)).isLessThan(20);
    assertThat(folds(game, bad)).isGreaterThan(80);
  }

  private static long folds(Game game, String cards) {
    List<Card> held = Card.parse(cards);
    Decision decision =
        new Decision(
            1,
            1,
            1,
            List.of(Move.Kind.FOLD, Move.Kind.CALL),
            300,
            0,
            0,
            Duration.ZERO,
            Duration.ZERO);
    List<HandView.Player> players =
        List.of(
            new HandView.Player(1, "ann", 990, 10, true, held, 0),
            new HandView.Player(2, "bob", 690, 310, true, List.of(), held.size()));
    HandView hand =
        new HandView(
            1, 1, 0, 320, players, List.of(), List.of(), List.of(), true, Optional.of(decision));
    TableRules rules =
        new TableRules(
            game,
            TableRules.Limit.NO_LIMIT,
            "",
            5,
            10,
            0,
            0,
            0,
            10,
            0,
            0,
            false,
            false,
            0,
            0,
            false);
    TableInfo info =
        new TableInfo("main", rules, TableInfo.Status.OPEN, 2, 2, 1, 1, 1000, Duration.ZERO);
    TableView table = new TableView(info, List.of(), 1, "", Optional.of(hand));
    return IntStream.range(0, 100)
        .mapToObj(seed -> Strategy.plausible(new SplittableRandom(seed)).choose(table, decision))
        .filter(move -> move.kind() == Move.Kind.FOLD)
        .count();
  }
}
