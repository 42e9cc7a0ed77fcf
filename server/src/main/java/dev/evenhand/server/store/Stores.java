package dev.evenhand.server.store;

import dev.evenhand.core.log.Checkpoint;
import dev.evenhand.core.log.Frontier;
import dev.evenhand.core.text.UnusableInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Opens a room's store, and does the jobs that need no running server. What the operator has to put
 * right, such as a missing key or data in use, is an {@link UnusableInputException}.
 */
public final class Stores {
  /** Jobs without a server hold no lease; this only sets how long a statement may take. */
  private static final Duration OFFLINE_PATIENCE = Duration.ofMinutes(10);

  private Stores() {}

  /** Opens the room, after making it and its keys if neither exists. */
  public static Store open(StoreSettings settings) {
    String serverId = Keys.randomHex();
    Engine engine = Engine.of(settings, serverId);
    if (!engine.mayExist()) {
      Keys.requireNone(settings.dataDirectory, engine);
    }
    Database database = new Database(engine, settings, true);
    try {
      return new SqlStore(database, Room.openOrCreate(database, settings), settings, serverId);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /** Does what {@link Store#export} does, without adding to any log or making any room. */
  public static Store.Exported export(StoreSettings settings, Path out, List<Long> fromSizes) {
    try (Database database = existing(settings)) {
      Keys keys = Room.open(database, settings);
      return ExportDirectory.write(new Export(database, keys, fromSizes, Export.FILE_BYTES), out);
    } catch (Refused e) {
      throw new UnusableInputException(StoreFailure.describe(e), e);
    } catch (ProcessLock.InUse e) {
      throw new UnusableInputException(
          e.getMessage() + "; stop it, or download the export from it with 'evenhand admin export'",
          e);
    }
  }

  /**
   * Makes a new H2 database from a {@link Store#backup}, in a data directory that has the room's
   * keys. Returns the checkpoint at which each log now ends.
   */
  public static List<Checkpoint> restore(Path dataDirectory, Path backup) {
    StoreSettings settings = StoreSettings.in(dataDirectory);
    Keys.requireSome(settings.dataDirectory);
    Backup.read(backup, row -> {});
    List<Checkpoint> ends = new ArrayList<>();
    try (H2Engine engine = H2Engine.in(settings.dataDirectory)) {
      engine.create(
          sql -> {
            Loader loader = new Loader(batch -> inTransaction(sql, batch));
            Backup.read(backup, loader::add);
            loader.flush();
            Keys keys = Room.lock(sql).keys(settings);
            for (Head head : Head.all(sql)) {
              ends.add(
                  head.check(keys, Frontier.of(new StoredTree(sql, head.shard()), head.size())));
            }
          });
    }
    return ends;
  }

  /**
   * Moves the room from the data directory's H2 to an empty PostgreSQL database, checks the copy,
   * and marks the H2 file so that nothing writes to it again. Returns what the logs hold.
   */
  public static Store.Exported migrate(StoreSettings settings) {
    Engine target = Engine.of(settings.lease(OFFLINE_PATIENCE), Keys.randomHex());
    if (!target.shared()) {
      throw new UnusableInputException("a room moves to PostgreSQL: give a jdbc:postgresql: URL");
    }
    try (Database from = existing(settings.database(null));
        Database to = new Database(target, settings, true)) {
      return Move.run(from, to, settings);
    }
  }

  private static Database existing(StoreSettings settings) {
    Keys.requireSome(settings.dataDirectory);
    Engine engine = Engine.of(settings.lease(OFFLINE_PATIENCE), Keys.randomHex());
    if (!engine.mayExist()) {
      throw new UnusableInputException(
          engine + " does not exist; if the room is in PostgreSQL, it needs --database");
    }
    return new Database(engine, settings, false);
  }

  /** H2 would write a chunk for each row that commits by itself. */
  private static void inTransaction(Sql sql, Consumer<Sql> work) {
    sql.update("BEGIN");
    work.accept(sql);
    sql.update("COMMIT");
  }
}
