package dev.evenhand.server.table;

import dev.evenhand.core.table.CashTable;

/** The parts of one table, which only its thread may touch. */
record Parts(
    House house,
    Alarm alarm,
    Ledger ledger,
    Audience audience,
    SeedHashes hashes,
    Chores chores,
    Seating seating) {
  CashTable book() {
    return ledger.book();
  }
}
