package dev.evenhand.server.store;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;

/** Stands between a store and its pool, and calls a hook around each call that writes. */
final class Faults implements UnaryOperator<DataSource> {
  private static final Set<String> WRITES = Set.of("executeUpdate", "executeBatch", "commit");

  /** Is told the name of a JDBC method, before it runs and again after. */
  interface Hook {
    void at(String method, boolean after) throws SQLException;
  }

  final AtomicInteger statementsPrepared = new AtomicInteger();

  volatile Hook hook = (method, after) -> {};

  /** While true, no connection is to be had, and none writes. */
  volatile boolean unreachable;

  private volatile CompletableFuture<Void> readersMayGo = CompletableFuture.completedFuture(null);

  /** Stops the threads that read for clients, until the result is completed. */
  CompletableFuture<Void> holdReaders() {
    readersMayGo = new CompletableFuture<>();
    return readersMayGo;
  }

  static boolean onWriterThread() {
    return Thread.currentThread().getName().startsWith("evenhand-shard-");
  }

  /** Stops the next writer that gets to this point, until the returned gate is opened. */
  Gate holdWriter(String atMethod, boolean atAfter) {
    Gate gate = new Gate(new CompletableFuture<>(), new CompletableFuture<>());
    hook =
        (method, after) -> {
          if (onWriterThread()
              && method.equals(atMethod)
              && after == atAfter
              && gate.reached.complete(null)) {
            gate.opened.join();
          }
        };
    return gate;
  }

  record Gate(CompletableFuture<Void> reached, CompletableFuture<Void> opened)
      implements AutoCloseable {
    @Override
    public void close() {
      opened.complete(null);
    }
  }

  @Override
  public DataSource apply(DataSource source) {
    return wrap(DataSource.class, source);
  }

  private <T> T wrap(Class<T> type, Object target) {
    InvocationHandler handler = (proxy, method, arguments) -> call(target, method, arguments);
    return type.cast(
        Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {type}, handler));
  }

  private Object call(Object target, Method method, Object[] arguments) throws Throwable {
    if (unreachable && (target instanceof DataSource || WRITES.contains(method.getName()))) {
      throw new SQLException("unreachable");
    }
    if (Thread.currentThread().getName().equals("evenhand-store-reader")) {
      readersMayGo.join();
    }
    if (method.getName().equals("prepareStatement")) {
      statementsPrepared.incrementAndGet();
    }
    boolean writes = WRITES.contains(method.getName());
    if (writes) {
      hook.at(method.getName(), false);
    }
    Object result;
    try {
      result = method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
    if (writes) {
      hook.at(method.getName(), true);
    }
    Class<?> type = method.getReturnType();
    return type == Connection.class || type == PreparedStatement.class
        ? wrap(type, result)
        : result;
  }
}
