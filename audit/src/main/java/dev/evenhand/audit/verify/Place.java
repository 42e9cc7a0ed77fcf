package dev.evenhand.audit.verify;

import dev.evenhand.core.table.CashTable;
import dev.evenhand.proto.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Where in an export something is.
 *
 * @param log empty for the whole export
 * @param index of the entry, or -1 for the whole log
 * @param table empty unless the entry is part of a hand
 */
record Place(String log, long index, String table, long hand) {
  static final Place EXPORT = of("", -1);

  static Place of(String log, long index) {
    return new Place(log, index, "", 0);
  }

  static Place of(String log, long index, Entry entry) {
    String table = CashTable.tableOf(entry);
    return switch (entry.getKindCase()) {
      case HAND_COMMIT -> new Place(log, index, table, entry.getHandCommit().getHand());
      case HAND_CLOSE -> new Place(log, index, table, entry.getHandClose().getHand());
      case HAND_VOID -> new Place(log, index, table, entry.getHandVoid().getHand());
      default -> of(log, index);
    };
  }

  @Nullable String handName() {
    return table.isEmpty() ? null : table + "/" + Long.toUnsignedString(hand);
  }

  @Override
  public String toString() {
    return (table.isEmpty() ? "" : "hand " + handName() + " in ") + log + " entry " + index;
  }
}
