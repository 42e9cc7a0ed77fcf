package dev.evenhand.client;

import com.google.protobuf.ByteString;
import dev.evenhand.core.cards.Cards;
import dev.evenhand.proto.Act;
import dev.evenhand.proto.Action;
import dev.evenhand.proto.Chooser;
import java.util.ArrayList;
import java.util.List;

/** The actions of a hand as a client watched them, held against the moves that it sent. */
final class OwnMoves {
  final List<Action> watched = new ArrayList<>();
  private final List<Act> sent = new ArrayList<>();
  private final List<Act> accepted = new ArrayList<>();

  /** Actions before this number may have come from an earlier client in the same seat. */
  int firstOwn;

  private int witnessed;

  /** Those that the client saw happen, rather than looked up afterwards. */
  List<Action> witnessed() {
    return watched.subList(0, witnessed);
  }

  void sent(Act act) {
    sent.add(act);
  }

  void refused(Act act) {
    sent.remove(act);
  }

  /** The house has answered a move with Done, so that is what must happen on its turn. */
  void accepted(Act act) throws Breach {
    if (act.getTurn() >= watched.size()) {
      accepted.add(act);
    } else {
      requireApplied(act);
    }
  }

  private void requireApplied(Act act) throws Breach {
    if (!wasApplied(act)) {
      throw new Breach(
          Violation.Kind.FORGED_ACTION,
          "the house accepted the player's move as action "
              + (act.getTurn() + 1)
              + ", and recorded another");
    }
  }

  boolean wasApplied(Act act) {
    int turn = act.getTurn();
    return turn >= 0
        && turn < watched.size()
        && watched.get(turn).getChooser() == Chooser.CHOOSER_PLAYER
        && matches(act, watched.get(turn));
  }

  /** Records the next action. */
  void watch(Action action, int ownSeat, ByteString discards, boolean live) throws Breach {
    int turn = watched.size();
    watched.add(action);
    witnessed += live ? 1 : 0;
    if (action.getSeat() == ownSeat
        && action.getChooser() == Chooser.CHOOSER_PLAYER
        && turn >= firstOwn) {
      requireSent(turn, action, discards);
    }
    for (Act act : accepted) {
      if (act.getTurn() == turn) {
        requireApplied(act);
      }
    }
  }

  private void requireSent(int turn, Action action, ByteString discards) throws Breach {
    for (Act act : sent) {
      if (act.getTurn() == turn
          && matches(act, action)
          && set(discards) == set(act.getDiscards())) {
        return;
      }
    }
    throw new Breach(
        Violation.Kind.FORGED_ACTION,
        "the house says that the player chose "
            + Story.ofAction(action)
            + " as action "
            + (turn + 1)
            + ", which this client did not send");
  }

  private static long set(ByteString cards) {
    return Cards.set(Cards.unpack(cards));
  }

  private static boolean matches(Act act, Action action) {
    return act.getKind() == action.getKind()
        && switch (act.getKind()) {
          case ACTION_KIND_RAISE -> act.getAmount() == action.getAmount();
          case ACTION_KIND_DRAW -> act.getDiscards().size() == action.getAmount();
          default -> true;
        };
  }
}
