package dev.evenhand.client;

import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.GetRecentHands;
import dev.evenhand.proto.HandCommit;
import dev.evenhand.proto.HandEvent;
import dev.evenhand.proto.Proven;
import dev.evenhand.proto.RecentHand;
import dev.evenhand.proto.WireCard;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Hands that have ended: fetching them from the server, and checking their last entries. */
final class PastHands {
  /** The server lists this many of a player's hands, from among this many of the table's. */
  private static final int LISTED = 20;

  private static final int KEPT = 200;

  private final Follower follower;

  PastHands(Follower follower) {
    this.follower = follower;
  }

  /** The number that a hand claims, which is checked with the rest of its commit entry. */
  static long number(RecentHand hand) {
    return Deal.claimed(hand.getCommit()).getHand();
  }

  private static boolean hasNewerRules(RecentHand hand) {
    HandCommit claimed = Deal.claimed(hand.getCommit());
    return claimed.hasRules() && Views.game(claimed.getRules()) == Game.UNKNOWN;
  }

  private ClientMessage.Builder request() {
    return ClientMessage.newBuilder()
        .setGetRecentHands(GetRecentHands.newBuilder().setTable(follower.id));
  }

  /**
   * Passes on the player's hands in a range, oldest first, and whether the server was bound to list
   * them all. A server that will not answer is taken to have none.
   */
  void between(long first, long last, BiConsumer<List<RecentHand>, Boolean> then) {
    new Demand(
            follower,
            request(),
            answer -> {
              TreeMap<Long, RecentHand> hands = new TreeMap<>();
              answer.getRecentHands().getHandsList().stream()
                  .limit(LISTED)
                  .forEach(hand -> hands.put(number(hand), hand));
              boolean crowdedOut = hands.size() == LISTED && hands.firstKey() > first;
              // The table may have dealt on since the join, while the answer was on its way.
              long latest = Math.max(last, follower.latestReceived()) + 1;
              then.accept(
                  List.copyOf(hands.subMap(first, Math.max(first, last + 1)).values()),
                  !crowdedOut && latest - first < KEPT);
            },
            why -> then.accept(List.of(), true),
            () -> {})
        .send();
  }

  /**
   * Checks a hand's last entry, and passes on the result unless there is none to believe.
   *
   * @param retold the events of a hand that was looked up
   */
  void conclude(
      HandFile file, Proven end, List<HandEvent> retold, Consumer<Optional<HandResult>> then) {
    file.end = end;
    follower.chain.admit(
        end,
        file,
        signed -> {
          Deal deal = file.deal;
          Entry entry = null;
          long reshuffled = 0;
          try {
            if (signed && deal != null) {
              entry = Ending.read(deal, end);
              if (entry.hasHandClose()) {
                catchUp(file, retold);
                reshuffled = Ending.checkClose(file, deal, entry.getHandClose());
              } else {
                Ending.checkVoid(deal, entry.getHandVoid());
                Ending.checkBlame(file, deal, entry.getHandVoid());
              }
            }
          } catch (Breach breach) {
            follower.report(file, breach);
          }
          then.accept(
              entry == null || deal == null
                  ? Optional.empty()
                  : Optional.of(Views.result(deal.commit, entry, reshuffled, file.isClean())));
        });
  }

  private void catchUp(HandFile file, List<HandEvent> retold) {
    try {
      if (file.play != null) {
        file.play.catchUp(retold);
      }
    } catch (Breach breach) {
      file.play = null;
      follower.report(file, breach);
    }
  }

  void list(Reply<List<PastHand>> reply) {
    follower.route.send(
        new Call(
            request(),
            Call.Retry.ALWAYS,
            answer -> {
              List<PastHand> checked = new ArrayList<>();
              answer.getRecentHands().getHandsList().stream()
                  .limit(LISTED)
                  .filter(hand -> !hasNewerRules(hand))
                  .forEach(hand -> follower.inOrder(() -> check(hand, checked)));
              follower.inOrder(
                  () -> {
                    if (follower.hasEnded()) {
                      reply.fail(
                          new RefusedException(
                              RefusedException.Reason.CLOSED, "the client left the table"));
                    } else {
                      reply.succeed(List.copyOf(checked));
                    }
                  });
            },
            reply::fail));
  }

  private void check(RecentHand recent, List<PastHand> checked) {
    HandFile file =
        follower.newFile(number(recent), recent.getCommit(), recent.getCommitmentsList());
    file.moves.firstOwn = Integer.MAX_VALUE;
    follower.chain.admit(
        recent.getCommit(),
        file,
        signed -> {
          if (signed) {
            follower.check(file, () -> file.play = new Play(follower, file, file.read()));
          }
          conclude(
              file,
              recent.getEnd(),
              recent.getEventsList(),
              concluded ->
                  concluded.ifPresent(
                      result -> {
                        boolean dealt = result.verified() && result.voidReason().isEmpty();
                        List<Card> cards = dealt ? dealtTo(file.seat, recent) : List.of();
                        checked.add(new PastHand(result, cards, file.receipt()));
                      }));
        });
  }

  private static List<Card> dealtTo(int seat, RecentHand recent) {
    return Card.known(
        recent.getEventsList().stream()
            .map(HandEvent::getDealt)
            .filter(dealt -> dealt.getSeat() == seat && seat != 0)
            .flatMap(dealt -> dealt.getCardsList().stream())
            .mapToInt(WireCard::getCard)
            .toArray());
  }
}
