package dev.evenhand.server.table;

/** Wakes a table no later than any time that it asks for, with few timers in the scheduler. */
final class Alarm {
  private final TableThread thread;
  private final Runnable wake;
  private long armedMillis = Long.MAX_VALUE;

  Alarm(TableThread thread, Runnable wake) {
    this.thread = thread;
    this.wake = wake;
  }

  /** Whether the time has come. If it has not, the table is woken by then and must ask again. */
  boolean reached(long deadlineMillis) {
    long now = thread.nowMillis();
    if (now < deadlineMillis && deadlineMillis < armedMillis) {
      armedMillis = deadlineMillis;
      thread.schedule(() -> ring(deadlineMillis), deadlineMillis - now);
    }
    return now >= deadlineMillis;
  }

  long nowMillis() {
    return thread.nowMillis();
  }

  private void ring(long deadlineMillis) {
    if (armedMillis == deadlineMillis) {
      armedMillis = Long.MAX_VALUE;
      wake.run();
    }
  }
}
