package dev.evenhand.cli;

import dev.evenhand.core.rules.VariantCode;
import dev.evenhand.core.table.TableLimits;
import dev.evenhand.core.text.UnusableInputException;
import dev.evenhand.server.Server;
import dev.evenhand.server.ServerSettings;
import dev.evenhand.server.entropy.EntropyPool;
import dev.evenhand.server.store.StoreSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs a room until it is told to stop. */
@Command(name = "serve", description = "Run a poker room until SIGTERM or Ctrl-C.")
final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(names = "--data", paramLabel = "DIR")
  Path data = Path.of("evenhand-data");

  @Option(names = "--port", paramLabel = "N")
  int port = 7070;

  @Option(names = "--http-port", paramLabel = "N")
  int httpPort = 7071;

  @Option(names = "--entropy", paramLabel = "SOURCE")
  List<String> entropy = new ArrayList<>();

  @Option(names = "--database", paramLabel = "JDBC_URL")
  @Nullable String database;

  @Override
  public Integer call() throws InterruptedException {
    if (entropy.isEmpty()) {
      entropy.add(
          EntropyPool.defaultHardware()
              .orElseThrow(
                  () -> new UnusableInputException("no hardware entropy; say --entropy os")));
    }
    Server server =
        Server.start(
            new ServerSettings(data, entropy)
                .store(StoreSettings.in(data).database(database))
                .listen("127.0.0.1", port, httpPort)
                .tables(
                    List.of(
                        TableLimits.customary("main", VariantCode.parse("NT").rules(10), 6)
                            .build())));
    Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    PrintWriter out = spec.commandLine().getOut();
    out.println("Browser   http://127.0.0.1:" + server.httpPort() + "/");
    out.println("Clients   127.0.0.1:" + server.port());
    out.println("Log key   " + server.store().verifierKey());
    out.println("Ready.");
    Thread.currentThread().join();
    return 0;
  }
}
