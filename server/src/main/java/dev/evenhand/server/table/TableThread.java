package dev.evenhand.server.table;

import java.util.concurrent.Executor;

/** The one thread that runs a table's inputs in order, and its clock. */
public interface TableThread extends Executor {
  /** Milliseconds on a clock that never goes back. */
  long nowMillis();

  void schedule(Runnable task, long delayMillis);
}
