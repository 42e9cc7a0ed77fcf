package dev.evenhand.server.entropy;

import dev.evenhand.proto.SourceAlarm;
import dev.evenhand.proto.SourceRecovered;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The alarms that a pool has had, and who is told of them. Guarded by the pool's lock. */
final class Alarms {
  private final List<EntropyPool.Listener> listeners = new CopyOnWriteArrayList<>();
  private long count;
  private @Nullable String firstMessage;

  long count() {
    return count;
  }

  @Nullable String firstMessage() {
    return firstMessage;
  }

  void add(EntropyPool.Listener listener) {
    listeners.add(listener);
  }

  void remove(EntropyPool.Listener listener) {
    listeners.remove(listener);
  }

  void raise(SourceAlarm alarm, String message) {
    if (count++ == 0) {
      firstMessage = message;
    }
    tell(listener -> listener.alarm(alarm));
  }

  void clear(SourceRecovered recovered) {
    tell(listener -> listener.recovered(recovered));
  }

  /** One broken listener must not keep an alarm from the others. */
  private void tell(Consumer<EntropyPool.Listener> news) {
    for (EntropyPool.Listener listener : listeners) {
      try {
        news.accept(listener);
      } catch (RuntimeException e) {
        Thread thread = Thread.currentThread();
        thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
      }
    }
  }
}
