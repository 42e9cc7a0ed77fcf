package dev.evenhand.server.table;

import dev.evenhand.proto.Entry;
import dev.evenhand.proto.Refusal;
import dev.evenhand.server.store.Refused;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The entries that a table has yet to write outside its hands. Each is composed when its turn
 * comes, from durable state: a player's entries go one at a time, and chips wait for that player's
 * hand.
 */
final class Chores {
  private static final int MAX_FOR_ONE_PLAYER = 8;

  /**
   * One entry to write.
   *
   * @param player whose seat it concerns, or "" for the table itself
   * @param compose may throw {@link Refused}, or return null if there is nothing left to do
   */
  record Chore(
      String player,
      boolean movesChips,
      Supplier<Entry.@Nullable Builder> compose,
      Runnable done,
      Consumer<Throwable> failed) {}

  private final Ledger ledger;
  private final Runnable changed;
  private final List<Chore> waiting = new ArrayList<>();
  private final List<Chore> writing = new ArrayList<>();

  Chores(Ledger ledger, Runnable changed) {
    this.ledger = ledger;
    this.changed = changed;
  }

  void add(Chore chore) {
    waiting.add(chore);
  }

  /** Refuses a request from a player who has too many waiting already. */
  void checkRoomFor(String player) {
    if (count(waiting, player) >= MAX_FOR_ONE_PLAYER) {
      throw new Refused(Refusal.Code.CODE_RATE_LIMITED, "too many of your requests are waiting");
    }
  }

  boolean isBusyWith(String player) {
    return count(waiting, player) + count(writing, player) > 0;
  }

  /** Starts every chore that can start. */
  void run(Predicate<String> isInHand) {
    for (int i = 0; i < waiting.size(); ) {
      Chore chore = waiting.get(i);
      if (count(writing, chore.player) > 0 || (chore.movesChips && isInHand.test(chore.player))) {
        i++;
      } else {
        start(waiting.remove(i));
      }
    }
  }

  void failAll(Throwable cause) {
    while (!waiting.isEmpty()) {
      waiting.remove(0).failed.accept(cause);
    }
  }

  private void start(Chore chore) {
    Entry.Builder entry;
    try {
      entry = chore.compose.get();
    } catch (Refused refused) {
      chore.failed.accept(refused);
      return;
    }
    if (entry == null) {
      chore.done.run();
      return;
    }
    writing.add(chore);
    ledger.append(
        entry,
        stored -> {
          writing.remove(chore);
          changed.run();
          chore.done.run();
        },
        failure -> {
          writing.remove(chore);
          chore.failed.accept(failure);
        });
  }

  private static int count(List<Chore> chores, String player) {
    int count = 0;
    for (Chore chore : chores) {
      count += chore.player.equals(player) ? 1 : 0;
    }
    return count;
  }
}
