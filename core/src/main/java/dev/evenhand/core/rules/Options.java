package dev.evenhand.core.rules;

import dev.evenhand.proto.ActionKind;
import java.util.List;

/**
 * What the player to act may do.
 *
 * @param allowed the first is what the house does for a player who does not choose
 * @param call the chips that a call or the bring-in adds
 * @param minRaise with {@code maxRaise}, the range for the player's whole bet in this round
 */
public record Options(List<ActionKind> allowed, long call, long minRaise, long maxRaise) {
  static final Options DRAW = only(ActionKind.ACTION_KIND_DRAW);
  static final Options SHOWDOWN = only(ActionKind.ACTION_KIND_SHOW, ActionKind.ACTION_KIND_MUCK);
  static final Options RUNS =
      only(ActionKind.ACTION_KIND_RUN_ONCE, ActionKind.ACTION_KIND_RUN_TWICE);

  private static Options only(ActionKind... kinds) {
    return new Options(List.of(kinds), 0, 0, 0);
  }

  public boolean allows(ActionKind kind) {
    return allowed.contains(kind);
  }

  /** Check, else fold; or bring in, stand pat, show, or run once. */
  public ActionKind passive() {
    return allowed.get(0);
  }
}
