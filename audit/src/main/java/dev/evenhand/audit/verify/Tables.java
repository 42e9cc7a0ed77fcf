package dev.evenhand.audit.verify;

import dev.evenhand.audit.deal.Layout;
import dev.evenhand.audit.export.LogRecord;
import dev.evenhand.core.table.CashTable;
import dev.evenhand.core.text.UnusableInputException;
import dev.evenhand.proto.AuditState;
import dev.evenhand.proto.DealtSeat;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.HandCommit;
import dev.evenhand.proto.HandVoid;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.proto.TableSnapshot;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tables of one log, and the hands that are open at them. */
final class Tables {
  /** The layout is null if the commit entry has a fault that leaves nothing to replay. */
  private record Open(AuditState.OpenHand hand, @Nullable Layout layout) {}

  private final Room room;
  private final String origin;
  private final Map<String, CashTable> tables = new LinkedHashMap<>();
  private final Map<String, Open> open = new LinkedHashMap<>();

  Tables(Room room, String origin, AuditState.Log saved) {
    this.room = room;
    this.origin = origin;
    for (TableSnapshot table : saved.getTablesList()) {
      tables.put(table.getConfig().getId(), CashTable.restore(table));
      room.tableHomes.put(table.getConfig().getId(), origin);
    }
    for (AuditState.OpenHand hand : saved.getOpenHandsList()) {
      begin(hand, room.findings.at(Place.of(origin, hand.getIndex())));
    }
  }

  /** Holds an entry about a table to the rules of that table's life. */
  void follow(Entry entry, Faults faults) {
    String id = CashTable.tableOf(entry);
    CashTable table = tables.get(id);
    int results = entry.getHandClose().getResultsCount();
    if (table != null && results > table.config().getSeats()) {
      // Following each of a flood of results through each action would take minutes.
      faults.add("result-seats", "at most one result for each seat", results);
      table.apply(Entry.newBuilder().setHandVoid(HandVoid.getDefaultInstance()).build());
    } else if (table != null) {
      table.check(entry).forEach(faults::add);
      table.apply(entry);
    } else if (entry.hasTableOpened()) {
      add(entry.getTableOpened().getConfig(), faults);
    } else {
      faults.add("unknown-table", "a table that this log has opened", "'" + id + "'");
    }
  }

  void commit(Place place, HandCommit commit, List<AuditState.Feed> feeds, Faults faults) {
    AuditState.OpenHand hand =
        AuditState.OpenHand.newBuilder()
            .setIndex(place.index())
            .setCommit(commit)
            .addAllFeeds(feeds)
            .build();
    if (begin(hand, faults).layout() != null) {
      for (DealtSeat seat : commit.getSeatsList()) {
        if (seat.getSeedHash().size() == CommitCheck.HASH_BYTES) {
          room.fingerprints.addSeed(seat.getSeedHash(), seat.getPlayer());
        }
      }
    }
  }

  void end(Place place, Entry end, LogRecord record, Faults faults) {
    Open ended = open.remove(place.table());
    if (ended == null || ended.hand().getCommit().getHand() != place.hand()) {
      return; // follow() has reported it
    }
    AuditState.OpenHand hand = ended.hand();
    room.wallets.addRake(end.getHandClose().getRake());
    room.tally.count(place, hand, end);
    for (AuditState.Feed feed : hand.getFeedsList()) {
      room.streams.countHand(feed.getSource());
    }
    room.receipts.compare(origin, hand, end, record, faults);
    Replay.Watcher watcher = room.focus.watch(place, hand, ended.layout(), end, record);
    room.pipeline.submit(
        record.entryBytes().length + record.revealBytes().length,
        () -> {
          HandCheck check = new HandCheck(place, hand, end, record);
          check.run(ended.layout(), watcher);
          return () -> check.report(room);
        });
  }

  List<String> openHands() {
    return open.values().stream()
        .map(hand -> hand.hand().getCommit())
        .map(commit -> Findings.shorten(commit.getTable() + "/" + commit.getHand()))
        .toList();
  }

  /** Stacks in an open hand count as they were when it began. */
  BigInteger chips() {
    return tables.values().stream()
        .flatMap(table -> table.seats().stream())
        .map(seat -> BigInteger.valueOf(seat.stack()))
        .reduce(BigInteger.ZERO, BigInteger::add);
  }

  void save(AuditState.Log.Builder state) {
    tables.values().forEach(table -> state.addTables(table.snapshot()));
    open.values().forEach(hand -> state.addOpenHands(hand.hand()));
  }

  private Open begin(AuditState.OpenHand hand, Faults faults) {
    Open begun = new Open(hand, CommitCheck.check(hand.getCommit(), faults));
    open.put(hand.getCommit().getTable(), begun);
    return begun;
  }

  private void add(TableConfig config, Faults faults) {
    try {
      tables.put(config.getId(), CashTable.open(config));
    } catch (UnusableInputException e) {
      faults.add("table-settings", "a table that can be played", String.valueOf(e.getMessage()));
      return;
    }
    String home = room.tableHomes.putIfAbsent(config.getId(), origin);
    if (home != null) {
      faults.add("table-id", "an id that no other shard has", config.getId() + ", as in " + home);
    }
  }
}
