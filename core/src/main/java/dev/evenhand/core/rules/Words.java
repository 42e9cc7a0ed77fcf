package dev.evenhand.core.rules;

import dev.evenhand.proto.ActionKind;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Actions and steps as a refusal names them. Players are p1, p2, ... in dealing order. */
final class Words {
  private Words() {}

  /** Returns a phrase such as "bring in". */
  static String of(ActionKind kind) {
    return kind.name().replace("ACTION_KIND_", "").replace('_', ' ').toLowerCase(Locale.ROOT);
  }

  static String of(List<ActionKind> kinds) {
    return kinds.stream().map(Words::of).collect(Collectors.joining(" or "));
  }

  /** Returns a phrase such as "p3 to fold or call". */
  static String of(Step step) {
    if (step instanceof Step.Decide decide) {
      return player(decide.player()) + " to " + of(decide.options().allowed());
    } else if (step instanceof Step.DealHole deal) {
      return deal.count() + " card(s) dealt to " + player(deal.player());
    } else if (step instanceof Step.DealBoard deal) {
      return deal.count() + " card(s) dealt to the board";
    } else if (step instanceof Step.Expose expose) {
      return "the cards of " + player(expose.player()) + " to be shown";
    }
    return step instanceof Step.EndRound ? "the end of the round" : "nothing, as the hand is over";
  }

  static String player(int player) {
    return "p" + (player + 1);
  }
}
