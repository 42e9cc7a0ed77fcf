package dev.evenhand.audit.verify;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Checks the entries of all a room's logs in one order: that of their clocks, except that a log
 * waits at a wallet's move until the move before it has been checked. Honest logs always have such
 * an order, that of their transactions. Without one, chips were spent before they came.
 */
final class Interleaving {
  private static final Comparator<LogCheck> BY_CLOCK =
      Comparator.comparingLong(LogCheck::timeMillis);

  private final Queue<LogCheck> ready = new PriorityQueue<>(BY_CLOCK);
  private final Queue<LogCheck> waiting = new PriorityQueue<>(BY_CLOCK);

  Interleaving(List<LogCheck> logs) {
    logs.forEach(this::advance);
  }

  /** Checks one entry, or returns false after the last. */
  boolean checkNext() {
    // If every log waits, the move that is taken here makes a finding.
    LogCheck log = ready.isEmpty() ? waiting.poll() : ready.poll();
    if (log == null) {
      return false;
    }
    log.check();
    if (log.movesChips() && !waiting.isEmpty()) {
      List<LogCheck> freed = waiting.stream().filter(other -> !other.isEarly()).toList();
      waiting.removeAll(freed);
      ready.addAll(freed);
    }
    advance(log);
    return true;
  }

  private void advance(LogCheck log) {
    if (log.advance()) {
      (log.isEarly() ? waiting : ready).add(log);
    }
  }
}
