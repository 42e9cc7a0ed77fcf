package dev.evenhand.client;

import static dev.evenhand.client.Violation.Kind.ILLEGAL_PLAY;
import static dev.evenhand.client.Violation.Kind.RESULT_DIFFERS;

import com.google.protobuf.ByteString;
import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.rules.Hand;
import dev.evenhand.core.rules.IllegalPlayException;
import dev.evenhand.core.rules.Outcome;
import dev.evenhand.core.rules.Positions;
import dev.evenhand.core.rules.Step;
import dev.evenhand.core.rules.Variant;
import dev.evenhand.proto.Action;
import dev.evenhand.proto.ActionKind;
import dev.evenhand.proto.Chooser;
import dev.evenhand.proto.HandClose;
import dev.evenhand.proto.SeatResult;
import dev.evenhand.proto.WireCard;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a hand again from its close entry, with whichever cards were opened to one player in their
 * due positions. It needs no events, of which a receipt holds none.
 */
final class Replay {
  private static final int MAX_UP_CARDS = 4;

  private final Deal deal;
  private final HandClose close;
  private final Hand hand;
  private final Positions positions;

  /** The seat that each position of the first shuffle went to, and 0 for the board. */
  private final Map<Integer, Integer> seats = new LinkedHashMap<>();

  private Replay(Deal deal, HandClose close) {
    this.deal = deal;
    this.close = close;
    hand = new Hand(deal.setup);
    positions = new Positions(hand);
  }

  /** Checks the whole hand, and returns who got each position, in the order dealt. */
  static Map<Integer, Integer> check(Deal deal, HandClose close) throws Breach {
    Replay replay = new Replay(deal, close);
    try {
      replay.run();
    } catch (IllegalPlayException illegal) {
      throw Breach.of(illegal);
    }
    checkResult(replay.hand, close);
    replay.checkDrawnHands();
    return replay.seats;
  }

  private void run() throws Breach {
    Iterator<Action> actions = close.getActionsList().iterator();
    while (!(hand.step() instanceof Step.Over)) {
      Step step = hand.step();
      if (step instanceof Step.DealHole due) {
        dealHole(due);
      } else if (step instanceof Step.DealBoard due) {
        dealBoard(due);
      } else if (step instanceof Step.Expose due) {
        int[] seen = seen(due.player());
        hand.expose(
            due.player(),
            Arrays.copyOf(seen, Math.min(seen.length, hand.hole(due.player()).length)));
      } else if (step instanceof Step.EndRound) {
        hand.endRound();
      } else {
        Breach.unless(
            actions.hasNext(),
            ILLEGAL_PLAY,
            "the close entry's actions stop before the hand is over");
        act(hand, actions.next(), null);
      }
    }
    Breach.unless(
        !actions.hasNext(), ILLEGAL_PLAY, "the close entry has actions after the hand is over");
  }

  private void dealHole(Step.DealHole due) throws Breach {
    Variant variant = deal.setup.variant();
    int[] places = positions.of(due);
    int held = hand.hole(due.player()).length;
    int[] cards = new int[places.length];
    for (int i = 0; i < cards.length; i++) {
      if (positions.shuffle() == 0) {
        seats.put(places[i], deal.setup.seatOf(due.player()));
      }
      // The close entry does not say which cards were thrown away, so a draw is played blind.
      cards[i] = variant.draws() > 0 ? Cards.UNKNOWN : deal.cardAt(places[i]);
      if (variant.isFaceUp(held + i)) {
        int[] seen = seen(due.player());
        cards[i] = agreed(cards[i], seen, seen.length > MAX_UP_CARDS ? held + i : held + i - 2);
      }
    }
    hand.dealHole(due.player(), cards);
  }

  private void dealBoard(Step.DealBoard due) throws Breach {
    int[] places = positions.of(due);
    int[] board = Cards.unpack(due.secondBoard() ? close.getSecondBoard() : close.getBoard());
    int first =
        due.secondBoard() ? deal.setup.variant().boardCards() - due.count() : hand.board().length;
    int[] cards = new int[places.length];
    for (int i = 0; i < cards.length; i++) {
      seats.put(places[i], 0);
      cards[i] = agreed(deal.cardAt(places[i]), board, first + i);
    }
    hand.dealBoard(cards);
  }

  private static int agreed(int opened, int[] logged, int index) throws Breach {
    Breach.unless(
        index < logged.length && (opened == Cards.UNKNOWN || opened == logged[index]),
        RESULT_DIFFERS,
        "a face-up card in the close entry is missing, or is not the one that was committed to");
    return logged[index];
  }

  /** Until a reshuffle, each card that a player shows is from one of that player's positions. */
  private void checkDrawnHands() throws Breach {
    if (positions.shuffle() > 0) {
      return;
    }
    long opened = Cards.set(deal.opened().stream().mapToInt(WireCard::getCard).toArray());
    for (SeatResult result : close.getResultsList()) {
      long claimed = unopened(result.getSeat(), result.getSeen());
      long hidden = cardsOf(result.getSeat()).filter(card -> card == Cards.UNKNOWN).count();
      Breach.unless(
          (claimed & opened) == 0 && Long.bitCount(claimed) <= hidden,
          RESULT_DIFFERS,
          "the close entry gives a player a card that is not from that player's positions");
    }
  }

  /** The set of those logged cards that were not opened at a position that went to this seat. */
  private long unopened(int seat, ByteString logged) {
    return Cards.set(Cards.unpack(logged)) & ~Cards.set(cardsOf(seat).toArray());
  }

  private IntStream cardsOf(int seat) {
    return seats.entrySet().stream()
        .filter(place -> place.getValue() == seat)
        .mapToInt(place -> deal.cardAt(place.getKey()));
  }

  private int[] seen(int player) {
    int seat = deal.setup.seatOf(player);
    return close.getResultsList().stream()
        .filter(result -> result.getSeat() == seat)
        .findAny()
        .map(result -> Cards.unpack(result.getSeen()))
        .orElse(new int[0]);
  }

  /** Applies an action as the house logged it. The discards are null where they are hidden. */
  static void act(Hand hand, Action action, int @Nullable [] discards) throws Breach {
    if (!(hand.step() instanceof Step.Decide due)
        || hand.setup().seatOf(due.player()) != action.getSeat()) {
      throw new Breach(ILLEGAL_PLAY, "seat " + action.getSeat() + " acted out of turn");
    }
    boolean draws = action.getKind() == ActionKind.ACTION_KIND_DRAW;
    Breach.unless(
        action.getChooser() == Chooser.CHOOSER_PLAYER
            || (action.getKind() == due.options().passive() && (!draws || action.getAmount() == 0)),
        ILLEGAL_PLAY,
        "the house chose more than the passive action for a player");
    int[] thrown = discards;
    if (thrown == null) {
      thrown = new int[draws ? (int) Math.max(0, Math.min(action.getAmount(), Byte.MAX_VALUE)) : 0];
      Arrays.fill(thrown, Cards.UNKNOWN);
    }
    long amount = hand.act(due.player(), action.getKind(), action.getAmount(), thrown);
    Breach.unless(
        amount == action.getAmount(),
        ILLEGAL_PLAY,
        "an action's amount is not what the rules make it");
  }

  /** Checks a close entry's cards and payouts against a hand that has been played. */
  static void checkResult(Hand hand, HandClose close) throws Breach {
    if (!(hand.step() instanceof Step.Over over)) {
      throw new Breach(RESULT_DIFFERS, "the house closed the hand before it was over");
    }
    Breach.unless(
        close.getBoard().equals(Cards.pack(hand.board()))
            && close.getSecondBoard().equals(Cards.pack(hand.secondBoard())),
        RESULT_DIFFERS,
        "the close entry has another board");
    Outcome outcome = over.outcome();
    Breach.unless(
        close.getRake() == outcome.rake(),
        RESULT_DIFFERS,
        "the close entry's rake is not what the rules take");
    Breach.unless(
        close.getResultsCount() == outcome.stacks().size(),
        RESULT_DIFFERS,
        "the close entry does not have one result for each player");
    int last = 0;
    for (SeatResult result : close.getResultsList()) {
      int player = hand.setup().playerAt(result.getSeat());
      Breach.unless(
          player >= 0 && result.getSeat() > last,
          RESULT_DIFFERS,
          "the close entry has results for other seats");
      last = result.getSeat();
      if (result.getStack() != outcome.stacks().get(player)
          || result.getWon() != outcome.won().get(player)) {
        throw new Breach(
            RESULT_DIFFERS,
            "seat %d should win %d and end with %d, and the close entry says %d and %d"
                .formatted(
                    last,
                    outcome.won().get(player),
                    outcome.stacks().get(player),
                    result.getWon(),
                    result.getStack()));
      }
      Breach.unless(
          result.getSeen().equals(Cards.pack(hand.seenByAll(player))),
          RESULT_DIFFERS,
          "the close entry shows other cards for a player");
    }
  }
}
