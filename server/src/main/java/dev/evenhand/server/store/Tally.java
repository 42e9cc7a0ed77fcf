package dev.evenhand.server.store;

import java.util.concurrent.atomic.LongAdder;

/** What all of a store's writers have done so far. */
record Tally(LongAdder entries, LongAdder batches, LongAdder databaseNanos) {
  Tally() {
    this(new LongAdder(), new LongAdder(), new LongAdder());
  }
}
