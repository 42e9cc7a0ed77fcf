package dev.evenhand.client;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Holds the tables that share a log to one history. Each table's checkpoints are already chained,
 * so it is enough to link their latest ones. That is done in the background, in rounds.
 */
final class CrossCheck {
  private static final Duration PAUSE = Duration.ofMillis(200);

  private final Session session;
  private final Map<String, Log> logs = new HashMap<>();

  CrossCheck(Session session) {
    this.session = session;
  }

  void saw(Follower follower, SignedHead head) {
    logs.computeIfAbsent(head.checkpoint().origin(), origin -> new Log()).saw(follower, head);
  }

  private record Tip(Follower follower, SignedHead head) {}

  private final class Log {
    private final Map<Follower, SignedHead> tips = new HashMap<>();
    private boolean changed;
    private boolean busy;

    void saw(Follower follower, SignedHead head) {
      tips.put(follower, head);
      changed = true;
      schedule();
    }

    private void schedule() {
      if (!busy && changed && tips.size() > 1) {
        busy = true;
        session.after(PAUSE.multipliedBy(tips.size()), this::round);
      }
    }

    private void round() {
      changed = false;
      link(
          tips.entrySet().stream()
              .map(tip -> new Tip(tip.getKey(), tip.getValue()))
              .sorted(Comparator.comparingLong(tip -> tip.head.size()))
              .toList(),
          1);
    }

    private void link(List<Tip> round, int next) {
      if (next == round.size()) {
        round.subList(0, next - 1).stream()
            .filter(tip -> tip.follower.hasEnded())
            .forEach(tip -> tips.remove(tip.follower, tip.head));
        endRound();
        return;
      }
      Tip earlier = round.get(next - 1);
      Tip later = round.get(next);
      Consumer<Optional<Breach>> verdict =
          wrong ->
              wrong.ifPresentOrElse(
                  breach -> report(earlier, later, breach), () -> link(round, next + 1));
      Optional<Follower> asker =
          tips.keySet().stream().filter(follower -> !follower.hasEnded()).findAny();
      if (earlier.head.size() == later.head.size()) {
        verdict.accept(earlier.head.forkFrom(later.head, List.of()));
      } else if (asker.isPresent()) {
        earlier.head.demandProof(later.head, asker.get(), verdict, this::endRound);
      } else {
        endRound();
      }
    }

    private void endRound() {
      busy = false;
      schedule();
    }

    /** The log stays busy, since every later round would only say the same. */
    private void report(Tip earlier, Tip later, Breach breach) {
      HandFile file = later.follower.blankFile();
      file.otherCheckpoints.addAll(List.of(earlier.head.note(), later.head.note()));
      later.follower.report(
          file,
          new Breach(
              breach.kind,
              "between tables "
                  + earlier.follower.id
                  + " and "
                  + later.follower.id
                  + ", "
                  + breach.detail));
    }
  }
}
