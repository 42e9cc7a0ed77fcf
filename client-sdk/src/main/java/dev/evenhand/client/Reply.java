package dev.evenhand.client;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Completes an application's future away from the network thread. */
final class Reply<T> {
  final CompletableFuture<T> future = new CompletableFuture<>();
  private final Executor pool;

  private final Consumer<Reply<T>> onSettled;

  Reply(Executor pool, Consumer<Reply<T>> onSettled) {
    this.pool = pool;
    this.onSettled = onSettled;
  }

  /** For a request that the SDK makes on its own account. */
  static <T> Reply<T> ignored() {
    return new Reply<>(Runnable::run, reply -> {});
  }

  void succeed(@Nullable T value) {
    onSettled.accept(this);
    ClientThreads.run(pool, () -> future.complete(value));
  }

  void fail(RefusedException refused) {
    onSettled.accept(this);
    ClientThreads.run(pool, () -> future.completeExceptionally(refused));
  }
}
