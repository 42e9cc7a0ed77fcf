package dev.evenhand.client;

import java.util.ArrayList;
import java.util.List;

/** What the player's own stack may be at the next hand, given the last one and any top-ups. */
final class StackWatch {
  private static final int MAX_UNSETTLED = 10;

  /** A top-up that no commit entry has shown yet. It may never have landed. */
  static final class Addition {
    private final long chips;
    private long requiredAfterHand = Long.MAX_VALUE;

    private Addition(long chips) {
      this.chips = chips;
    }

    /** The server has confirmed it, but this hand's commit entry may have been on its way. */
    void landedBy(long hand) {
      requiredAfterHand = hand;
    }
  }

  private final List<Addition> unsettled = new ArrayList<>();
  private long stack = -1;
  private boolean lostCount;

  void forget() {
    stack = -1;
  }

  /** A new seat owes nothing to the top-ups of an earlier one. */
  void startAfresh() {
    forget();
    unsettled.clear();
    lostCount = false;
  }

  /** After a buy-in or a hand. */
  void paid(long chips) {
    stack = chips;
  }

  Addition requested(long chips) {
    Addition addition = new Addition(chips);
    if (unsettled.size() == MAX_UNSETTLED) {
      unsettled.remove(0);
      lostCount = true;
    }
    unsettled.add(addition);
    return addition;
  }

  void refused(Addition addition) {
    unsettled.remove(addition);
  }

  void dealtIn(long hand, long found) throws Breach {
    long before = stack;
    boolean known = before >= 0 && !lostCount;
    stack = found;
    lostCount = false;
    int required = 0;
    for (int i = 0; i < unsettled.size(); i++) {
      required |= unsettled.get(i).requiredAfterHand < hand ? 1 << i : 0;
    }
    int surely = -1;
    int perhaps = 0;
    for (int landed = 0; known && landed < 1 << unsettled.size(); landed++) {
      if ((landed & required) == required && before + sum(landed) == found) {
        surely &= landed;
        perhaps |= landed;
      }
    }
    if (surely != -1) {
      // Top-ups of one size cannot be told apart, so none of those may be insisted on later.
      for (int i = 0; i < unsettled.size(); i++) {
        if ((perhaps >> i & 1) == 1) {
          unsettled.set(i, new Addition(unsettled.get(i).chips));
        }
      }
      settle(surely);
      return;
    }
    long due = before + sum(required);
    settle(required);
    if (known) {
      throw new Breach(
          Violation.Kind.STACK_CHANGED,
          "the player's stack should be " + due + ", and the commit entry says " + found);
    }
    // Nothing says which of the others are in this stack already.
    unsettled.replaceAll(addition -> new Addition(addition.chips));
  }

  private long sum(int chosen) {
    long sum = 0;
    for (int i = 0; i < unsettled.size(); i++) {
      sum += (chosen >> i & 1) * unsettled.get(i).chips;
    }
    return sum;
  }

  private void settle(int chosen) {
    for (int i = unsettled.size() - 1; i >= 0; i--) {
      if ((chosen >> i & 1) == 1) {
        unsettled.remove(i);
      }
    }
  }
}
