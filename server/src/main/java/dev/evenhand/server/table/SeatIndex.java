package dev.evenhand.server.table;

import dev.evenhand.proto.SeatSnapshot;
import dev.evenhand.proto.TableSnapshot;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The tables at which each player has a seat. Each table keeps its own part up to date, before it
 * tells anyone of a change. Any thread may read.
 */
public final class SeatIndex {
  /** A list is replaced, never changed. */
  private final Map<String, List<Table>> byPlayer = new ConcurrentHashMap<>();

  /** May include a table that is just starting, or that has just been abandoned. */
  public List<Table> tablesOf(String player) {
    return byPlayer.getOrDefault(player, List.of());
  }

  /** Adding a seat again changes nothing. */
  void addAll(Table table, TableSnapshot state) {
    for (SeatSnapshot seat : state.getSeatsList()) {
      if (!tablesOf(seat.getPlayer()).contains(table)) {
        byPlayer.merge(
            seat.getPlayer(),
            List.of(table),
            (others, one) -> Stream.concat(others.stream(), one.stream()).toList());
      }
    }
  }

  void remove(Table table, String player) {
    byPlayer.computeIfPresent(
        player,
        (name, tables) -> {
          List<Table> rest = tables.stream().filter(other -> !other.equals(table)).toList();
          return rest.isEmpty() ? null : rest;
        });
  }
}
