package dev.evenhand.core.table;

import dev.evenhand.core.rules.Variant;
import dev.evenhand.proto.DealtSeat;
import dev.evenhand.proto.Rules;
import dev.evenhand.proto.TableConfig;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who plays the next hand and who pays the blinds. The big blind moves on to the next ready player,
 * and the small blind and the button follow it through the same seats, even ones that are now
 * empty.
 *
 * @param dealt in ascending seat order
 */
record Lineup(List<Seat> dealt, int button, int smallBlind, int bigBlind, boolean debtsForgiven) {
  /** Returns the next hand's line-up, or null if too few players are ready. */
  static @Nullable Lineup next(
      TableConfig table, List<Seat> seats, int lastSmallBlind, int lastBigBlind) {
    List<Seat> ready = new ArrayList<>(seats.size());
    int paidUp = 0;
    for (Seat seat : seats) {
      if (seat.isReady()) {
        ready.add(seat);
        paidUp += seat.owesBlind() ? 0 : 1;
      }
    }
    if (ready.size() < table.getMinPlayers()) {
      return null;
    }
    if (Variant.of(table.getRules().getGame()).family() == Variant.Family.STUD) {
      return new Lineup(ready, 0, 0, 0, true);
    }
    if (lastBigBlind == 0) {
      return around(ready, Math.min(2, ready.size() - 1), true);
    }
    int next = firstAfter(ready, lastBigBlind);
    if (paidUp < 2) {
      return around(ready, next, true);
    }
    int bigBlind = ready.get(next).number();
    int button = lastSmallBlind;
    if (!between(bigBlind, button, lastBigBlind)) {
      button = lastBigBlind == 1 ? table.getSeats() : lastBigBlind - 1;
    }
    List<Seat> dealt = new ArrayList<>(ready.size());
    for (Seat seat : ready) {
      boolean mayPost =
          !seat.options.getWaitForBigBlind() && between(bigBlind, seat.number(), button);
      if (!seat.owesBlind() || seat.number() == bigBlind || mayPost) {
        dealt.add(seat);
      }
    }
    return dealt.size() == 2
        ? around(dealt, firstAfter(dealt, lastBigBlind), false)
        : new Lineup(dealt, button, lastBigBlind, bigBlind, false);
  }

  /** Whether {@code seat} comes strictly after {@code from} and before {@code to}, clockwise. */
  static boolean between(int from, int seat, int to) {
    return from < to ? seat > from && seat < to : from != to && (seat > from || seat < to);
  }

  /** A seat as the commit entry must give it, but for its seed hash. */
  DealtSeat.Builder describe(Seat seat, Rules rules) {
    boolean posts = !debtsForgiven && seat.number() != bigBlind && seat.owesBlind();
    boolean straddles =
        rules.getStraddles()
            && seat.options.getStraddle()
            && !posts
            && dealt.size() > 2
            && seat.number() == dealt.get(firstAfter(dealt, bigBlind)).number()
            && seat.number() != smallBlind
            && seat.stack > rules.getAnte() + 2 * rules.getBigBlind();
    return DealtSeat.newBuilder()
        .setSeat(seat.number())
        .setPlayer(seat.player())
        .setStack(seat.stack)
        .setPostsBigBlind(posts && seat.owesBigBlind)
        .setPostsSmallBlind(posts && seat.owesSmallBlind)
        .setStraddles(straddles);
  }

  /** Puts the small blind and the button on the players before the big blind. */
  private static Lineup around(List<Seat> dealt, int bigBlind, boolean debtsForgiven) {
    int count = dealt.size();
    int small = dealt.get((bigBlind + count - 1) % count).number();
    int button = count == 2 ? small : dealt.get((bigBlind + count - 2) % count).number();
    return new Lineup(dealt, button, small, dealt.get(bigBlind).number(), debtsForgiven);
  }

  private static int firstAfter(List<Seat> seats, int number) {
    for (int i = 0; i < seats.size(); i++) {
      if (seats.get(i).number() > number) {
        return i;
      }
    }
    return 0;
  }
}
