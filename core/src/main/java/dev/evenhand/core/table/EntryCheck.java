package dev.evenhand.core.table;

import com.google.protobuf.TextFormat;
import dev.evenhand.core.rules.Violation;
import dev.evenhand.core.text.UnusableInputException;
import dev.evenhand.proto.AdminAct;
import dev.evenhand.proto.ChipsMoved;
import dev.evenhand.proto.DealtSeat;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.HandClose;
import dev.evenhand.proto.HandCommit;
import dev.evenhand.proto.Presence;
import dev.evenhand.proto.Rules;
import dev.evenhand.proto.SeatChanged;
import dev.evenhand.proto.SeatResult;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.proto.TableStatus;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the table rules that one entry would break. */
final class EntryCheck {
  private final CashTable table;
  private final TableConfig config;
  private final List<Violation> violations = new ArrayList<>();

  EntryCheck(CashTable table) {
    this.table = table;
    config = table.config();
  }

  List<Violation> of(Entry entry) {
    switch (entry.getKindCase()) {
      case HAND_COMMIT -> commit(entry.getHandCommit());
      case HAND_CLOSE -> close(entry.getHandClose());
      case HAND_VOID -> isOpen(entry.getHandVoid().getHand());
      case CHIPS_MOVED -> move(entry.getChipsMoved());
      case SEAT_CHANGED -> change(entry.getSeatChanged());
      case TABLE_OPENED -> reopen(entry.getTableOpened().getConfig());
      case ADMIN_ACT -> administer(entry.getAdminAct());
      default -> broken("table-entry", "an entry about a table", entry.getKindCase());
    }
    return violations;
  }

  static @Nullable String problemWith(TableConfig config) {
    try {
      TableLimits.check(config);
      return null;
    } catch (UnusableInputException e) {
      return e.getMessage();
    }
  }

  private void commit(HandCommit commit) {
    if (table.handOpen()) {
      broken("hand-not-ended", "a close or void for hand " + table.lastHand(), "another commit");
    }
    if (commit.getHand() != table.lastHand() + 1) {
      broken("hand-number", table.lastHand() + 1, commit.getHand());
    }
    if (table.status() != TableStatus.TABLE_STATUS_OPEN) {
      broken("table-status", "an open table", table.status());
    }
    if (!commit.getRules().equals(config.getRules())) {
      broken("table-rules", text(config.getRules()), text(commit.getRules()));
    }
    Lineup lineup = table.lineup();
    if (lineup == null) {
      broken("players-dealt-in", "no hand, as too few are ready", commit.getSeatsCount());
      return;
    }
    if (commit.getButton() != lineup.button()
        || commit.getSmallBlindSeat() != lineup.smallBlind()
        || commit.getBigBlindSeat() != lineup.bigBlind()) {
      broken(
          "button-and-blinds",
          List.of(lineup.button(), lineup.smallBlind(), lineup.bigBlind()),
          List.of(commit.getButton(), commit.getSmallBlindSeat(), commit.getBigBlindSeat()));
    }
    if (!dealsIn(commit, lineup.dealt())) {
      broken(
          "players-dealt-in",
          lineup.dealt().stream().map(seat -> seat.number() + " " + seat.player()).toList(),
          commit.getSeatsList().stream().map(s -> s.getSeat() + " " + s.getPlayer()).toList());
      return;
    }
    for (int i = 0; i < commit.getSeatsCount(); i++) {
      seat(lineup.describe(lineup.dealt().get(i), config.getRules()).build(), commit.getSeats(i));
    }
  }

  private static boolean dealsIn(HandCommit commit, List<Seat> due) {
    boolean same = commit.getSeatsCount() == due.size();
    for (int i = 0; same && i < due.size(); i++) {
      DealtSeat seat = commit.getSeats(i);
      same = seat.getSeat() == due.get(i).number() && seat.getPlayer().equals(due.get(i).player());
    }
    return same;
  }

  private void seat(DealtSeat due, DealtSeat found) {
    if (due.getStack() != found.getStack()) {
      broken("stack-carried", due.getStack() + " in seat " + due.getSeat(), found.getStack());
    }
    if (due.getPostsBigBlind() != found.getPostsBigBlind()
        || due.getPostsSmallBlind() != found.getPostsSmallBlind()
        || due.getStraddles() != found.getStraddles()) {
      broken("posted-blinds", posts(due), posts(found));
    }
  }

  private void close(HandClose close) {
    if (!isOpen(close.getHand())) {
      return;
    }
    long[] usedMillis = table.timeBankUsedMillis(close);
    long unaccounted = -close.getRake();
    long total = 0;
    int next = 0;
    for (Seat seat : table.seats()) {
      if (!seat.inHand) {
        continue;
      }
      if (next == close.getResultsCount() || close.getResults(next).getSeat() != seat.number()) {
        broken("result-seats", "a result for seat " + seat.number(), "none in its place");
        return;
      }
      SeatResult result = close.getResults(next++);
      total += seat.stack;
      unaccounted += seat.stack - result.getStack();
      if (result.getStack() >>> 60 != 0) {
        broken("chips-conserved", "a stack from 0 to 2^60", result.getStack());
      }
      long used = usedMillis[seat.number()];
      if (used > seat.timeBankMillis) {
        broken("time-bank", "at most " + seat.timeBankMillis + " ms", used);
      }
    }
    if (next != close.getResultsCount()) {
      broken("result-seats", next + " results", close.getResultsCount());
    } else if (unaccounted != 0 || close.getRake() >>> 60 != 0) {
      broken("chips-conserved", total + " in stacks and rake", total - unaccounted);
    }
  }

  private boolean isOpen(long hand) {
    if (table.handOpen() && hand == table.lastHand()) {
      return true;
    }
    String due = table.handOpen() ? "the end of hand " + table.lastHand() : "a commit first";
    broken("hand-not-open", due, "the end of hand " + hand);
    return false;
  }

  private void move(ChipsMoved moved) {
    if (moved.getKind() == ChipsMoved.Kind.KIND_BUY_IN) {
      buyIn(moved);
      return;
    }
    Seat seat = seated(moved.getSeat(), moved.getPlayer());
    if (seat == null) {
      return;
    }
    if (seat.inHand) {
      broken("table-stakes", "chips to move between hands", "a move during a hand");
    }
    if (moved.getKind() == ChipsMoved.Kind.KIND_TOP_UP) {
      notClosed();
      amount(moved, seat.stack == 0 ? config.getMinBuyIn() : 1, config.getMaxBuyIn() - seat.stack);
    } else if (moved.getKind() != ChipsMoved.Kind.KIND_CASH_OUT) {
      broken("table-entry", "a buy-in, top-up or cash-out", moved.getKind());
    } else if (moved.getAmount() != seat.stack) {
      broken("cash-out", seat.stack, moved.getAmount());
    }
  }

  private void buyIn(ChipsMoved moved) {
    notClosed();
    if (!table.isSeat(moved.getSeat()) || table.seat(moved.getSeat()) != null) {
      broken("free-seat", "a free seat from 1 to " + config.getSeats(), moved.getSeat());
    }
    if (table.seatOf(moved.getPlayer()) != null) {
      broken("one-seat", "a player with no seat here", moved.getPlayer());
    }
    amount(moved, config.getMinBuyIn(), config.getMaxBuyIn());
  }

  private void amount(ChipsMoved moved, long least, long most) {
    if (moved.getAmount() < least || moved.getAmount() > most) {
      String due = most < least ? "nothing, as the stack is at the limit" : least + " to " + most;
      broken("buy-in-limits", due, moved.getAmount());
    }
  }

  private void change(SeatChanged changed) {
    if (seated(changed.getSeat(), changed.getPlayer()) != null
        && changed.getPresence() == Presence.UNRECOGNIZED) {
      broken("table-entry", "a known presence", changed.getPresenceValue());
    }
  }

  private void reopen(TableConfig reopened) {
    if (table.status() != TableStatus.TABLE_STATUS_CLOSED || !table.seats().isEmpty()) {
      broken("table-status", "a new table, or a closed and empty one", "one in use");
    }
    String problem = problemWith(reopened);
    if (problem != null) {
      broken("table-settings", "a table that can be played", problem);
    }
  }

  private void administer(AdminAct act) {
    switch (act.getKind()) {
      case KIND_PAUSE_TABLE, KIND_RESUME_TABLE, KIND_CLOSE_TABLE -> notClosed();
      case KIND_REMOVE_PLAYER -> {
        if (table.seatOf(act.getPlayer()) == null) {
          broken("seated-player", "a player at the table", act.getPlayer());
        }
      }
      default -> broken("table-entry", "an act on a table", act.getKind());
    }
  }

  private void notClosed() {
    if (table.status() == TableStatus.TABLE_STATUS_CLOSED) {
      broken("table-status", "a table that is not closed", "a closed one");
    }
  }

  private @Nullable Seat seated(int number, String player) {
    Seat seat = table.seat(number);
    if (seat != null && seat.player().equals(player)) {
      return seat;
    }
    broken(
        "seated-player", (seat == null ? "nobody" : seat.player()) + " in seat " + number, player);
    return null;
  }

  private static String posts(DealtSeat seat) {
    return "seat %d: big blind %b, small blind %b, straddle %b"
        .formatted(
            seat.getSeat(),
            seat.getPostsBigBlind(),
            seat.getPostsSmallBlind(),
            seat.getStraddles());
  }

  private static String text(Rules rules) {
    return TextFormat.printer().emittingSingleLine(true).printToString(rules).strip();
  }

  private void broken(String rule, Object expected, Object found) {
    violations.add(Violation.of(rule, expected, found));
  }
}
