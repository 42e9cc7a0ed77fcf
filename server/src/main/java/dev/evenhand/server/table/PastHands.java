package dev.evenhand.server.table;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.evenhand.core.dealer.SealedDeal;
import dev.evenhand.core.dealer.Sight;
import dev.evenhand.core.rules.Variant;
import dev.evenhand.proto.DealtSeat;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.GetRecentHands;
import dev.evenhand.proto.HandCommit;
import dev.evenhand.proto.RecentHand;
import dev.evenhand.proto.RecentHands;
import dev.evenhand.proto.Reveal;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.server.store.ShardLog;
import dev.evenhand.server.store.ShardLog.PastHand;

/** Answers a player's request for their own recent hands, with their own cards and no others. */
final class PastHands {
  private static final int MAX_HANDS = 20;

  private PastHands() {}

  static void send(ShardLog log, GetRecentHands request, Reply reply) {
    String player = reply.client().player();
    int limit = request.getLimit() > 0 ? Math.min(request.getLimit(), MAX_HANDS) : MAX_HANDS;
    reply.sendWhenDone(
        log.recentHands(request.getTable(), player, limit),
        past -> {
          RecentHands.Builder hands = RecentHands.newBuilder();
          past.forEach(hand -> hands.addHands(asSeenBy(player, hand)));
          return ServerMessage.newBuilder().setRecentHands(hands);
        });
  }

  private static RecentHand.Builder asSeenBy(String player, PastHand past) {
    HandCommit commit;
    try {
      commit = Entry.parseFrom(past.commit().getEntry()).getHandCommit();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("entry " + past.commit().getIndex() + " is damaged", e);
    }
    Variant variant = Variant.of(commit.getRules().getGame());
    Reveal reveal = past.reveal();
    SealedDeal deal =
        new SealedDeal(
            reveal.getSecret().toByteArray(),
            variant.deck().size(),
            reveal.getShufflesList().subList(0, 1));
    RecentHand.Builder hand =
        RecentHand.newBuilder()
            .setCommit(past.commit())
            .setEnd(past.end())
            .addAllCommitments(deal.commitments());
    for (DealtSeat seat : commit.getSeatsList()) {
      if (seat.getPlayer().equals(player)) {
        hand.addAllCards(Sight.ownCards(deal, variant, reveal, seat.getSeat()));
      }
    }
    return hand;
  }
}
