package dev.evenhand.cli.demo;

import dev.evenhand.client.Card;
import dev.evenhand.client.Event;
import dev.evenhand.client.HandResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Tells one hand as one bot lived it: the first in which that bot reached a showdown, if soon. */
final class Narrator implements Consumer<Event> {
  private static final int MOST_HANDS_TO_WAIT = 25;

  /** A told hand. The reference is what {@code audit hand} takes. */
  record Story(String reference, String text, boolean worthTelling) {}

  private final List<String> lines = new ArrayList<>();
  private final List<String> actions = new ArrayList<>();
  private int seat;
  private int hands;
  private volatile Optional<Story> story = Optional.empty();

  /** The best story so far. Any thread may ask. */
  Optional<Story> story() {
    return story;
  }

  @Override
  public void accept(Event event) {
    if (story.filter(Story::worthTelling).isPresent()) {
      return;
    }
    if (event instanceof Event.HandStarted started) {
      begin(started);
    } else if (event instanceof Event.DeckCut cut) {
      line(
          "cut",
          cut.seeds()
              + " players reveal their seeds, which relabel the deck. The house could not foresee that.");
    } else if (event instanceof Event.CardsDealt dealt) {
      dealt(dealt);
    } else if (event instanceof Event.Acted acted) {
      acted(acted);
    } else if (event instanceof Event.CardsShown shown) {
      line("show", "seat " + shown.seat() + " shows " + names(shown.cards()) + "  (checked)");
    } else if (event instanceof Event.HandEnded ended) {
      end(ended.table().id(), ended.result());
    }
  }

  private void begin(Event.HandStarted started) {
    lines.clear();
    actions.clear();
    seat = started.table().view().yourSeat();
    lines.add(
        "Hand %d at table %s, as the bot in seat %d saw it:"
            .formatted(started.hand().number(), started.table().id(), seat));
    line("commit", "The house draws only the cards that it could need, and signs their hash");
    line(
        "",
        started.cardsRoot().substring(0, 16)
            + "... into its log as entry "
            + started.logIndex()
            + ".");
  }

  private void dealt(Event.CardsDealt dealt) {
    String check = dealt.leftToAudit() ? "  (reshuffled: left to the audit)" : "  (checked)";
    if (dealt.seat() == 0) {
      line("board", names(dealt.cards()) + check);
    } else if (dealt.seat() == seat) {
      line(
          "my cards",
          names(dealt.cards())
              + (dealt.leftToAudit()
                  ? check
                  : "  (each checked against its commitment, its position and the cut)"));
    }
  }

  private void acted(Event.Acted acted) {
    String what =
        switch (acted.kind()) {
          case FOLD -> "folds";
          case CHECK -> "checks";
          case CALL -> "calls " + acted.amount();
          case RAISE -> "makes it " + acted.amount();
          case BRING_IN -> "brings in " + acted.amount();
          case DRAW -> "draws " + acted.amount();
          case MUCK -> "mucks";
          default -> "";
        };
    if (!what.isEmpty()) {
      actions.add("seat " + acted.seat() + " " + what);
    }
    if (actions.size() == 4) {
      flushActions();
    }
  }

  private void end(String table, HandResult result) {
    String winners =
        result.players().stream()
            .filter(player -> player.won() > 0)
            .map(player -> "seat " + player.seat() + " wins " + player.won())
            .collect(Collectors.joining(", "));
    line("close", winners + ". The signed entry is on disk before anyone is told.");
    boolean showedDown = lines.stream().anyMatch(line -> line.contains("seat " + seat + " shows"));
    boolean worthTelling = showedDown || ++hands >= MOST_HANDS_TO_WAIT;
    story =
        Optional.of(
            new Story(table + "/" + result.number(), String.join("\n", lines), worthTelling));
  }

  private void line(String label, String text) {
    flushActions();
    lines.add("  %-9s %s".formatted(label, text));
  }

  private void flushActions() {
    if (!actions.isEmpty()) {
      lines.add("  %-9s %s".formatted("", String.join(", ", actions)));
      actions.clear();
    }
  }

  private static String names(List<Card> cards) {
    return cards.stream().map(Card::toString).collect(Collectors.joining(" "));
  }
}
