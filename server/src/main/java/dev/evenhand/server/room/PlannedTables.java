package dev.evenhand.server.room;

import dev.evenhand.proto.TableConfig;
import dev.evenhand.proto.TableStatus;
import dev.evenhand.proto.TableSummary;
import dev.evenhand.server.form.TableForm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * The tables that the configuration names. The log has the last word on a table that exists, since
 * players sat down under its terms; a difference is reported, and left to the operator.
 */
public final class PlannedTables {
  private final List<TableConfig> planned;
  private final Room room;
  private final Lobby lobby;
  private CompletableFuture<Void> opening = CompletableFuture.completedFuture(null);
  private boolean allExist;

  public PlannedTables(List<TableConfig> planned, Room room, Lobby lobby) {
    this.planned = planned;
    this.room = room;
    this.lobby = lobby;
  }

  /**
   * Opens those that the room has never had. What cannot be opened now, for want of a shard or
   * because another server is opening it too, is left for the next call.
   */
  public synchronized CompletableFuture<Void> openMissing() {
    if (!allExist && opening.isDone() && room.writesALog()) {
      Map<String, TableSummary> known = lobby.summaries();
      CompletableFuture<?>[] opened =
          planned.stream()
              .filter(table -> !known.containsKey(table.getId()))
              .map(room::open)
              .toArray(CompletableFuture<?>[]::new);
      allExist = opened.length == 0;
      opening = CompletableFuture.allOf(opened).exceptionally(failure -> null);
    }
    return opening;
  }

  /** The same, for a timer, which has nobody to tell. */
  public void retry() {
    var unused = openMissing();
  }

  public Optional<TableConfig> find(String id) {
    return planned.stream().filter(table -> table.getId().equals(id)).findAny();
  }

  /** A sentence for each table that is not as it was planned, with what to do about it. */
  public List<String> differences() {
    Map<String, TableSummary> known = lobby.summaries();
    List<String> differences = new ArrayList<>();
    for (TableConfig wanted : planned) {
      TableSummary actual = known.get(wanted.getId());
      String open = "'evenhand admin open " + wanted.getId() + "'";
      if (actual != null && actual.getStatus() == TableStatus.TABLE_STATUS_CLOSED) {
        differences.add(
            "table %s is configured, but was closed; %s opens it".formatted(wanted.getId(), open));
      } else if (actual != null && !actual.getConfig().equals(wanted)) {
        differences.add(
            ("table %1$s keeps its stored settings, not the configured ones (%2$s); to change it,"
                    + " run 'evenhand admin close %1$s', then %3$s")
                .formatted(
                    wanted.getId(), TableForm.differences(actual.getConfig(), wanted), open));
      }
    }
    return differences;
  }
}
