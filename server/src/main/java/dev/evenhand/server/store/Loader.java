package dev.evenhand.server.store;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Inserts a room's rows in batches. */
final class Loader {
  private static final int BATCH_ROWS = 1024;

  private final Consumer<Consumer<Sql>> transaction;
  private final List<Relation.Row> batch = new ArrayList<>();

  /** Each batch goes to {@code transaction}, which runs it. */
  Loader(Consumer<Consumer<Sql>> transaction) {
    this.transaction = transaction;
  }

  void add(Relation.Row row) {
    if (!batch.isEmpty()
        && (batch.size() == BATCH_ROWS || batch.get(0).relation() != row.relation())) {
      flush();
    }
    batch.add(row);
  }

  void flush() {
    if (!batch.isEmpty()) {
      String insert = batch.get(0).relation().insert();
      transaction.accept(sql -> sql.updateEach(insert, batch, Relation.Row::values));
      batch.clear();
    }
  }
}
