package dev.evenhand.cli.storage;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** Names the room that a command works on. */
@SuppressWarnings("NullAway.Init") // picocli sets the field.
final class DataOption {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "The room's data directory.")
  Path directory;
}
