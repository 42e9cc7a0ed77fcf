package dev.evenhand.server.admin;

import dev.evenhand.proto.Refusal;
import dev.evenhand.proto.ServerAddress;
import dev.evenhand.server.room.Room;
import dev.evenhand.server.store.Refused;
import dev.evenhand.server.table.Table;

/** An act that another server of the room must carry out. Nothing has changed. */
final class Elsewhere extends RuntimeException {
  private final ServerAddress server;

  private Elsewhere(String message, ServerAddress server) {
    super(message, null, false, false);
    this.server = server;
  }

  /** Returns a table that this server deals, or throws why it does not. */
  static Table requireTable(Room room, String id) {
    Table table = room.table(id);
    if (table != null) {
      return table;
    }
    Refusal refusal = room.whereIs(id);
    throw refusal.hasRedirect()
        ? new Elsewhere(refusal.getMessage(), refusal.getRedirect())
        : new Refused(refusal.getCode(), refusal.getMessage());
  }

  /** Throws if this server has no log to write and another may have. */
  static void requireLog(Room room) {
    ServerAddress other = room.writesALog() ? null : room.anotherWriter().orElse(null);
    if (other != null) {
      throw new Elsewhere("this server writes no log just now", other);
    }
  }

  ServerAddress server() {
    return server;
  }
}
