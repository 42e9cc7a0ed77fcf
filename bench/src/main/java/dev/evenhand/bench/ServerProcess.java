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
import java.util.ArrayList;
import java.util.List;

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

  private final Process process;
  private final BufferedReader answers;
  private final PrintWriter questions;

  ServerProcess(Path data, int tables, String... jvmOptions) throws IOException {
    ProcessBuilder builder = java("1g", ServerProcess.class, data.toString(), "" + tables);
    builder.command().addAll(1, List.of(jvmOptions));
    process = builder.start();
    answers = process.inputReader(UTF_8);
    questions = new PrintWriter(process.outputWriter(UTF_8), true);
  }

  /** Describes a JVM like this one, with a heap of a fixed size and no other tuning. */
  static ProcessBuilder java(String heap, Class<?> main, String... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Xms" + heap, "-Xmx" + heap));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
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
    try (Server server = Rooms.start(Path.of(args[0]), Integer.parseInt(args[1]));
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
