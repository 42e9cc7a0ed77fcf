package dev.evenhand.server.table;

import dev.evenhand.core.table.Seat;
import dev.evenhand.proto.TableStatus;
import java.util.HashMap;
import java.util.Map;

/** Gives back the chips of players who have been away too long, and of all at a closed table. */
final class Absences {
  private static final long RETRY_MILLIS = 1_000;

  private final Parts table;
  private final Map<String, Long> awaySinceMillis = new HashMap<>();
  private long notBeforeMillis = Long.MIN_VALUE;

  Absences(Parts table) {
    this.table = table;
  }

  void sweep() {
    boolean closed = table.book().status() == TableStatus.TABLE_STATUS_CLOSED;
    awaySinceMillis.keySet().removeIf(player -> table.book().seatOf(player) == null);
    for (Seat seat : table.book().seats()) {
      if ((isOverdue(seat) || closed)
          && !table.seating().isLeaving(seat.player())
          && table.alarm().reached(notBeforeMillis)) {
        table.seating().cashOut(seat.player(), () -> {}, failure -> retryLater());
      }
    }
  }

  private void retryLater() {
    notBeforeMillis = table.alarm().nowMillis() + RETRY_MILLIS;
  }

  private boolean isOverdue(Seat seat) {
    if (seat.isReady() && table.audience().isConnected(seat.player())) {
      awaySinceMillis.remove(seat.player());
      return false;
    }
    long since = awaySinceMillis.computeIfAbsent(seat.player(), p -> table.alarm().nowMillis());
    return table.alarm().reached(since + table.house().pace().seatHoldMillis());
  }
}
