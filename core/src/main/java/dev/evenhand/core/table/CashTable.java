package dev.evenhand.core.table;

import dev.evenhand.core.rules.Violation;
import dev.evenhand.proto.Action;
import dev.evenhand.proto.AdminAct;
import dev.evenhand.proto.ChipsMoved;
import dev.evenhand.proto.DealtSeat;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.HandClose;
import dev.evenhand.proto.HandCommit;
import dev.evenhand.proto.Presence;
import dev.evenhand.proto.SeatChanged;
import dev.evenhand.proto.SeatResult;
import dev.evenhand.proto.SeatSnapshot;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.proto.TableSnapshot;
import dev.evenhand.proto.TableStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table's state after the entries that it has been given. {@link #check} says whether an entry
 * may come next, and {@link #apply} follows it even if it may not, so that an audit can report one
 * fault and carry on. Neither looks inside a hand: that is the engine's work. Not thread-safe.
 */
public final class CashTable {
  private final List<Seat> seats = new ArrayList<>();
  private TableConfig config;
  private TableStatus status;
  private long lastHand;
  private int smallBlind;
  private int bigBlind;
  private boolean handOpen;
  private int openSmallBlind;
  private int openBigBlind;

  private CashTable(TableSnapshot saved) {
    config = saved.getConfig();
    status = saved.getStatus();
    lastHand = saved.getLastHand();
    smallBlind = saved.getSmallBlindSeat();
    bigBlind = saved.getBigBlindSeat();
    handOpen = saved.getHandOpen();
    openSmallBlind = saved.getOpenSmallBlindSeat();
    openBigBlind = saved.getOpenBigBlindSeat();
    saved.getSeatsList().forEach(seat -> seats.add(new Seat(seat)));
  }

  /** Returns a table as its first entry leaves it, or throws as {@link TableLimits#check} does. */
  public static CashTable open(TableConfig config) {
    TableLimits.check(config);
    return new CashTable(TableSnapshot.newBuilder().setConfig(config).build());
  }

  public static CashTable restore(TableSnapshot saved) {
    return new CashTable(saved);
  }

  /** Returns the id of the table that an entry concerns, or "" if it concerns none. */
  public static String tableOf(Entry entry) {
    return switch (entry.getKindCase()) {
      case HAND_COMMIT -> entry.getHandCommit().getTable();
      case HAND_CLOSE -> entry.getHandClose().getTable();
      case HAND_VOID -> entry.getHandVoid().getTable();
      case CHIPS_MOVED -> entry.getChipsMoved().getTable();
      case SEAT_CHANGED -> entry.getSeatChanged().getTable();
      case TABLE_OPENED -> entry.getTableOpened().getConfig().getId();
      case ADMIN_ACT -> entry.getAdminAct().getTable();
      default -> "";
    };
  }

  public TableSnapshot snapshot() {
    TableSnapshot.Builder saved =
        TableSnapshot.newBuilder()
            .setConfig(config)
            .setStatus(status)
            .setLastHand(lastHand)
            .setSmallBlindSeat(smallBlind)
            .setBigBlindSeat(bigBlind)
            .setHandOpen(handOpen)
            .setOpenSmallBlindSeat(openSmallBlind)
            .setOpenBigBlindSeat(openBigBlind);
    seats.forEach(seat -> saved.addSeats(seat.snapshot()));
    return saved.build();
  }

  public TableConfig config() {
    return config;
  }

  public TableStatus status() {
    return status;
  }

  /** The number in the latest commit entry, or 0. */
  public long lastHand() {
    return lastHand;
  }

  public boolean handOpen() {
    return handOpen;
  }

  /** The taken seats, in ascending order. */
  public List<Seat> seats() {
    return Collections.unmodifiableList(seats);
  }

  public @Nullable Seat seat(int number) {
    for (Seat seat : seats) {
      if (seat.number() == number) {
        return seat;
      }
    }
    return null;
  }

  public @Nullable Seat seatOf(String player) {
    for (Seat seat : seats) {
      if (seat.player().equals(player)) {
        return seat;
      }
    }
    return null;
  }

  /** The only commit entry that may come next, but for its seed hashes and shuffles. */
  public Optional<HandCommit.Builder> nextHand() {
    Lineup lineup = lineup();
    if (lineup == null || handOpen || status != TableStatus.TABLE_STATUS_OPEN) {
      return Optional.empty();
    }
    HandCommit.Builder commit =
        HandCommit.newBuilder()
            .setTable(config.getId())
            .setHand(lastHand + 1)
            .setRules(config.getRules())
            .setButton(lineup.button())
            .setSmallBlindSeat(lineup.smallBlind())
            .setBigBlindSeat(lineup.bigBlind());
    lineup.dealt().forEach(seat -> commit.addSeats(lineup.describe(seat, config.getRules())));
    return Optional.of(commit);
  }

  @Nullable Lineup lineup() {
    return Lineup.next(config, seats, smallBlind, bigBlind);
  }

  /** Returns every table rule that this entry would break by coming next. */
  public List<Violation> check(Entry entry) {
    return new EntryCheck(this).of(entry);
  }

  public void apply(Entry entry) {
    switch (entry.getKindCase()) {
      case HAND_COMMIT -> begin(entry.getHandCommit());
      case HAND_CLOSE -> close(entry.getHandClose());
      case HAND_VOID -> endHand();
      case CHIPS_MOVED -> move(entry.getChipsMoved());
      case SEAT_CHANGED -> change(entry.getSeatChanged());
      case TABLE_OPENED -> reopen(entry.getTableOpened().getConfig());
      case ADMIN_ACT -> administer(entry.getAdminAct());
      default -> {}
    }
  }

  private void begin(HandCommit commit) {
    endHand();
    handOpen = true;
    lastHand = commit.getHand();
    openSmallBlind = commit.getSmallBlindSeat();
    openBigBlind = commit.getBigBlindSeat();
    for (int i = 0; i < commit.getSeatsCount(); i++) {
      DealtSeat dealt = commit.getSeats(i);
      Seat seat = seat(dealt.getSeat());
      if (seat != null) {
        seat.inHand = true;
        seat.stack = dealt.getStack();
      }
    }
    for (Seat seat : seats) {
      if (!seat.inHand && !seat.isReady() && bigBlind != 0) {
        seat.missingBigBlind = Lineup.between(bigBlind, seat.number(), openBigBlind);
        seat.missingSmallBlind = seat.missingBigBlind || seat.number() == bigBlind;
      }
    }
  }

  private void close(HandClose close) {
    long[] usedMillis = timeBankUsedMillis(close);
    for (int i = 0; i < close.getResultsCount(); i++) {
      SeatResult result = close.getResults(i);
      Seat seat = seat(result.getSeat());
      if (seat != null) {
        seat.stack = result.getStack();
        long left = Math.max(0, seat.timeBankMillis - usedMillis[seat.number()]);
        seat.timeBankMillis =
            (int) Math.min(config.getTimeBankMillis(), left + config.getTimeBankRefillMillis());
      }
    }
    for (Seat seat : seats) {
      seat.owesBigBlind = !seat.inHand && (seat.owesBigBlind || seat.missingBigBlind);
      seat.owesSmallBlind = !seat.inHand && (seat.owesSmallBlind || seat.missingSmallBlind);
    }
    if (handOpen) {
      smallBlind = openSmallBlind;
      bigBlind = openBigBlind;
    }
    endHand();
  }

  /** What each seat took from its time bank, by the seat's number. */
  long[] timeBankUsedMillis(HandClose close) {
    long[] used = new long[seats.isEmpty() ? 0 : seats.get(seats.size() - 1).number() + 1];
    for (int i = 0; i < close.getActionsCount(); i++) {
      Action action = close.getActions(i);
      if (action.getSeat() > 0 && action.getSeat() < used.length) {
        used[action.getSeat()] += Integer.toUnsignedLong(action.getTimeBankMillis());
      }
    }
    return used;
  }

  private void endHand() {
    handOpen = false;
    openSmallBlind = 0;
    openBigBlind = 0;
    for (Seat seat : seats) {
      seat.inHand = false;
      seat.missingBigBlind = false;
      seat.missingSmallBlind = false;
    }
  }

  private void move(ChipsMoved moved) {
    Seat seat = seat(moved.getSeat());
    if (moved.getKind() == ChipsMoved.Kind.KIND_TOP_UP && seat != null) {
      seat.stack += moved.getAmount();
    } else if (moved.getKind() == ChipsMoved.Kind.KIND_CASH_OUT) {
      seats.remove(seat);
    } else if (moved.getKind() == ChipsMoved.Kind.KIND_BUY_IN && isSeat(moved.getSeat())) {
      seats.remove(seat);
      seats.add(
          new Seat(
              SeatSnapshot.newBuilder()
                  .setSeat(moved.getSeat())
                  .setPlayer(moved.getPlayer())
                  .setStack(moved.getAmount())
                  .setTimeBankMillis(config.getTimeBankMillis())
                  .setOwesBigBlind(config.getRules().getBigBlind() > 0)
                  .build()));
      seats.sort(Comparator.comparingInt(Seat::number));
    }
  }

  boolean isSeat(int number) {
    return number >= 1 && number <= config.getSeats();
  }

  private void change(SeatChanged changed) {
    Seat seat = seat(changed.getSeat());
    if (seat != null && changed.getPresence() != Presence.UNRECOGNIZED) {
      seat.presence = changed.getPresence();
      seat.options = changed.getOptions();
    }
  }

  private void reopen(TableConfig reopened) {
    if (EntryCheck.problemWith(reopened) == null) {
      config = reopened;
      status = TableStatus.TABLE_STATUS_OPEN;
      smallBlind = 0;
      bigBlind = 0;
    }
  }

  private void administer(AdminAct act) {
    switch (act.getKind()) {
      case KIND_PAUSE_TABLE -> status = TableStatus.TABLE_STATUS_PAUSED;
      case KIND_RESUME_TABLE -> status = TableStatus.TABLE_STATUS_OPEN;
      case KIND_CLOSE_TABLE -> status = TableStatus.TABLE_STATUS_CLOSED;
      default -> {}
    }
  }
}
