package dev.evenhand.client;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Completes an application's future away from the network thread. */
final class Reply<T> {
  final CompletableFuture<T> future = new CompletableFuture<>();
  private final Executor pool;

  Reply(Executor pool) {
    this.pool = pool;
  }

  void succeed(@Nullable T value) {
    ClientThreads.run(pool, () -> future.complete(value));
  }

  void fail(RefusedException refused) {
    ClientThreads.run(pool, () -> future.completeExceptionally(refused));
  }
}
