package dev.evenhand.server.store;

import dev.evenhand.core.log.Merkle;
import dev.evenhand.core.text.UnusableInputException;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/**
 * Moves a room from H2 to PostgreSQL so that, wherever it is cut short, at most one copy can be
 * used and a second run finishes the job: the copy is "arriving" until it has been checked and the
 * original says "left". A token ties the two together.
 */
final class Move {
  private Move() {}

  static Store.Exported run(Database from, Database to, StoreSettings settings) {
    Room original = from.write(Room::lock);
    Keys keys = original.keys(settings);
    String token;
    if (original.move().startsWith(Room.LEFT)) {
      token = original.move().substring(Room.LEFT.length());
      if (!to.write(Room::lock).move().equals(Room.ARRIVING + token)) {
        throw new UnusableInputException("the room in " + from.engine() + " has already moved");
      }
    } else {
      token = Keys.randomHex();
      to.change(sql -> reserve(sql, to.engine(), keys, token));
      copy(from, to);
    }
    Store.Exported checked = checkLogs(to, keys);
    from.change(sql -> sql.update("UPDATE room SET move = ?", Room.LEFT + token));
    to.change(sql -> sql.update("UPDATE room SET move = NULL"));
    return checked;
  }

  /** Takes a database with no room, or with what an earlier try left of this one. */
  private static void reserve(Sql sql, Engine target, Keys keys, String token) {
    Room there = Room.lock(sql);
    String key = keys.verifier().toString();
    boolean earlierTry = there.move().startsWith(Room.ARRIVING) && key.equals(there.verifierKey());
    if (there.verifierKey() != null && !earlierTry) {
      throw new UnusableInputException(target + " already holds a room");
    }
    for (Relation relation : Relation.values()) {
      if (relation != Relation.ROOM) {
        sql.update("TRUNCATE TABLE " + relation);
      }
    }
    sql.update("UPDATE room SET verifier_key = ?, move = ?", key, Room.ARRIVING + token);
  }

  private static void copy(Database from, Database to) {
    Loader loader = new Loader(to::change);
    BigInteger sent = readAll(from, loader::add);
    loader.flush();
    if (!readAll(to, row -> {}).equals(sent)) {
      throw new StoreFailure("the copy differs from the original, which is still in use");
    }
  }

  /** Returns the sum of the rows' hashes, which does not depend on a database's sort order. */
  private static BigInteger readAll(Database database, Consumer<Relation.Row> sink) {
    AtomicReference<BigInteger> sum = new AtomicReference<>(BigInteger.ZERO);
    Consumer<Relation.Row> hash =
        row -> {
          ByteArrayOutputStream bytes = new ByteArrayOutputStream();
          Backup.writeRow(new DataOutputStream(bytes), row);
          sum.accumulateAndGet(
              new BigInteger(1, Merkle.leafHash(bytes.toByteArray())), BigInteger::add);
        };
    List<Head> heads = Relation.readState(database, hash.andThen(sink));
    Relation.readEntries(database, heads, hash.andThen(sink));
    return Objects.requireNonNull(sum.get());
  }

  /** An export to nowhere hashes every entry against its checkpoint, and decrypts every reveal. */
  private static Store.Exported checkLogs(Database database, Keys keys) {
    try {
      return new Export(database, keys, List.of(), Export.FILE_BYTES)
          .to(name -> OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new StoreFailure("cannot check the copy", e);
    }
  }
}
