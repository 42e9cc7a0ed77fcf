package dev.evenhand.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenhand.server.Server;
import dev.evenhand.server.store.Store;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A server in a JVM of its own with a 1 GiB heap. It stops when its standard input ends. */
public final class ServerProcess implements AutoCloseable {
  /** What can be asked of it. Each answer is one number. */
  enum Gauge {
    PORT,
    HANDS,
    ACTIONS,
    VOIDS,
    BATCHES,
    CPU_NANOS,
    DATABASE_NANOS,
    /** After a full collection. */
    HEAP_BYTES,
    DIRECT_BYTES
  }

  /** A JDBC URL may hold a password, so it is kept off the command line. */
  private static final String DATABASE = "EVENHAND_BENCH_DATABASE";

  private final Process process;
  private final BufferedReader answers;
  private final PrintWriter questions;

  ServerProcess(Path data, int tables) throws IOException {
    this(data, tables, List.of(), null);
  }

  ServerProcess(Path data, int tables, List<String> jvmOptions, @Nullable String database)
      throws IOException {
    ProcessBuilder jvm =
        Jvm.of("1g", jvmOptions, ServerProcess.class, data.toString(), "" + tables);
    jvm.environment().compute(DATABASE, (name, inherited) -> database);
    process = jvm.start();
    answers = process.inputReader(UTF_8);
    questions = new PrintWriter(process.outputWriter(UTF_8), true);
  }

  /** Waits until the server is ready. */
  int port() {
    return (int) read(Gauge.PORT);
  }

  long read(Gauge gauge) {
    questions.println(gauge);
    try {
      String answer = answers.readLine();
      if (answer == null) {
        throw new IOException("the server has ended");
      }
      return Long.parseLong(answer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    questions.close();
    process.onExit().join();
  }

  public static void main(String[] args) throws IOException {
    try (Server server =
            Rooms.start(Path.of(args[0]), Integer.parseInt(args[1]), System.getenv(DATABASE));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      in.lines().forEach(gauge -> System.out.println(value(server, Gauge.valueOf(gauge))));
    }
  }

  private static long value(Server server, Gauge gauge) {
    Store.Counters counters = server.store().counters();
    return switch (gauge) {
      case PORT -> server.port();
      case HANDS -> server.tally().handsClosed();
      case ACTIONS -> server.tally().actions();
      case VOIDS -> server.tally().handsVoided();
      case BATCHES -> counters.batches();
      case CPU_NANOS -> ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
      case DATABASE_NANOS -> counters.databaseNanos();
      case HEAP_BYTES -> {
        System.gc();
        yield ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
      }
      case DIRECT_BYTES ->
          ByteBufAllocator.DEFAULT instanceof ByteBufAllocatorMetricProvider pool
              ? pool.metric().usedDirectMemory()
              : 0;
    };
  }
}
