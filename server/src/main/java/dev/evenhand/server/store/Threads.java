package dev.evenhand.server.store;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadFactory;

/** The store's own threads. Nothing interrupts them, since an interrupt closes H2's file. */
final class Threads {
  private Threads() {}

  static ThreadFactory named(String name) {
    return work -> {
      Thread thread = new Thread(work, "evenhand-" + name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Waits, through any interrupt, and throws what the work threw. */
  static <T> T await(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
