package dev.evenhand.client;

import dev.evenhand.proto.Action;
import dev.evenhand.proto.ActionKind;
import java.util.Locale;

/** The wire's values, for people. */
final class Words {
  private Words() {}

  static String action(Action action) {
    String kind = constant(action.getKind(), "ACTION_KIND_");
    String amount = action.getKind() == ActionKind.ACTION_KIND_RAISE ? " to " : " ";
    return action.getAmount() == 0 ? kind : kind + amount + action.getAmount();
  }

  static String constant(Enum<?> value, String prefix) {
    return value.name().replace(prefix, "").replace('_', ' ').toLowerCase(Locale.ROOT);
  }
}
