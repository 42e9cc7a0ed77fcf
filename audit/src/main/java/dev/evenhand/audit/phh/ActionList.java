package dev.evenhand.audit.phh;

import com.google.protobuf.ByteString;
import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.rules.Hand;
import dev.evenhand.core.rules.Outcome;
import dev.evenhand.core.rules.Setup;
import dev.evenhand.core.rules.Step;
import dev.evenhand.proto.Action;
import dev.evenhand.proto.ActionKind;
import dev.evenhand.proto.Dealt;
import dev.evenhand.proto.HandClose;
import dev.evenhand.proto.Reveal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;

/** Plays a logged hand through the engine and notes each step as PHH does. */
final class ActionList {
  private final Hand hand;
  private final IntPredicate seesCardsOf;
  private final Iterator<Action> decisions;
  private final Iterator<Dealt> dealt;
  private final Iterator<ByteString> discards;
  private final List<String> actions = new ArrayList<>();
  private final BitSet shown = new BitSet();
  private final Outcome outcome;
  private String secondRun = "";
  private int drawStreet;

  /** PHH has everyone's discards before anyone's replacements, so these wait. */
  private final List<String> replacements = new ArrayList<>();

  /**
   * Plays the whole hand.
   *
   * @param seesCardsOf the players whose face-down cards and discards are written out
   */
  ActionList(Setup setup, HandClose close, Reveal reveal, IntPredicate seesCardsOf) {
    this.seesCardsOf = seesCardsOf;
    hand = new Hand(setup);
    decisions = close.getActionsList().iterator();
    dealt = reveal.getDealtList().iterator();
    discards = reveal.getDiscardsList().iterator();
    while (!(hand.step() instanceof Step.Over)) {
      take(hand.step());
    }
    if (decisions.hasNext() || dealt.hasNext() || discards.hasNext()) {
      throw new BadHandException("the log goes on after the hand is over");
    }
    outcome = ((Step.Over) hand.step()).outcome();
  }

  List<String> actions() {
    return actions;
  }

  /** The cards that a second run added, or "". */
  String secondRun() {
    return secondRun;
  }

  Outcome outcome() {
    return outcome;
  }

  private void take(Step step) {
    if (step instanceof Step.DealHole deal) {
      dealHole(deal.player());
    } else if (step instanceof Step.DealBoard deal) {
      int[] cards = cardsFor(0);
      hand.dealBoard(cards);
      if (deal.secondBoard()) {
        secondRun = packed(cards);
      } else {
        actions.add("d db " + packed(cards));
      }
    } else if (step instanceof Step.Expose expose) {
      expose(expose.player());
    } else if (step instanceof Step.Decide) {
      decide(next(decisions, "an action"));
    } else {
      hand.endRound();
    }
    boolean drawGoesOn =
        hand.step() instanceof Step.DealHole
            || (hand.step() instanceof Step.Decide next
                && next.options().allows(ActionKind.ACTION_KIND_DRAW));
    boolean drawn = !replacements.isEmpty() && hand.street() != drawStreet;
    if (!drawGoesOn || drawn) {
      actions.addAll(replacements);
      replacements.clear();
    }
  }

  private void dealHole(int player) {
    int[] cards = cardsFor(hand.setup().seatOf(player));
    int held = hand.hole(player).length;
    boolean draw = hand.setup().variant().streets().get(hand.street()).draw();
    drawStreet = hand.street();
    hand.dealHole(player, cards);
    for (int i = 0; i < cards.length; i++) {
      boolean seen = seesCardsOf.test(player) || hand.setup().variant().isFaceUp(held + i);
      cards[i] = seen ? cards[i] : Cards.UNKNOWN;
    }
    (draw ? replacements : actions).add("d dh p" + (player + 1) + " " + packed(cards));
  }

  /** An all-in stud hand is written out when it is first turned up, and again when it is whole. */
  private void expose(int player) {
    if (!shown.get(player) || hand.street() == hand.setup().variant().streets().size() - 1) {
      actions.add("p" + (player + 1) + " sm " + packed(hand.hole(player)));
    }
    shown.set(player);
    hand.expose(player, hand.hole(player));
  }

  private void decide(Action action) {
    int player = hand.setup().playerAt(action.getSeat());
    boolean draws = action.getKind() == ActionKind.ACTION_KIND_DRAW;
    int[] thrown = Cards.unpack(draws ? next(discards, "a discard") : ByteString.EMPTY);
    long amount = hand.act(player, action.getKind(), action.getAmount(), thrown);
    String cards = seesCardsOf.test(player) ? packed(thrown) : "??".repeat(thrown.length);
    String words =
        switch (action.getKind()) {
          case ACTION_KIND_FOLD -> "f";
          case ACTION_KIND_CHECK, ACTION_KIND_CALL -> "cc";
          case ACTION_KIND_RAISE -> "cbr " + amount;
          case ACTION_KIND_BRING_IN -> "pb";
          case ACTION_KIND_DRAW -> ("sd " + cards).strip();
          case ACTION_KIND_MUCK -> "sm";
          default -> "";
        };
    String commentary =
        switch (action.getChooser()) {
          case CHOOSER_CLOCK -> " # timed out";
          case CHOOSER_DEPARTURE -> " # left the table";
          default -> "";
        };
    if (!words.isEmpty()) {
      actions.add("p" + (player + 1) + " " + words + commentary);
    }
  }

  private int[] cardsFor(int seat) {
    Dealt next = next(dealt, "a card");
    if (next.getSeat() != seat) {
      throw new BadHandException("cards for seat " + seat + " went to seat " + next.getSeat());
    }
    return Cards.unpack(next.getCards());
  }

  private static <T> T next(Iterator<T> items, String what) {
    if (!items.hasNext()) {
      throw new BadHandException("the log lacks " + what);
    }
    return items.next();
  }

  private static String packed(int[] cards) {
    return Cards.names(cards).replace(" ", "");
  }
}
