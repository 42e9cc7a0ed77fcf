package dev.evenhand.client;

import com.google.protobuf.ByteString;
import dev.evenhand.client.RefusedException.Reason;
import dev.evenhand.core.cards.Cards;
import dev.evenhand.proto.Act;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Join;
import dev.evenhand.proto.Leave;
import dev.evenhand.proto.OfferSeedHash;
import dev.evenhand.proto.RevealSeed;
import dev.evenhand.proto.Sit;
import dev.evenhand.proto.TopUp;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;

/** What a client asks of a table, with what it takes to make each request happen once at most. */
final class TableRequests {
  private static final int MAX_SIT_ATTEMPTS = 5;

  private final Follower follower;
  private final List<Runnable> afterJoins = new ArrayList<>();
  private int joins;
  private boolean sitting;

  TableRequests(Follower follower) {
    this.follower = follower;
  }

  boolean isSitting() {
    return sitting;
  }

  ClientMessage.Builder joinRequest() {
    return ClientMessage.newBuilder().setJoin(Join.newBuilder().setTable(follower.id));
  }

  void join(Reply<Table> reply) {
    if (follower.hasView() && follower.route.isReady()) {
      reply.succeed(follower.table);
    } else {
      look(() -> reply.succeed(follower.table), reply::fail);
    }
  }

  private void look(Runnable then, Consumer<RefusedException> onFailure) {
    joins++;
    send(
        joinRequest(),
        Call.Retry.ALWAYS,
        () -> {
          if (follower.hasView()) {
            then.run();
          } else {
            onFailure.accept(noTable());
          }
          joinAnswered();
        },
        refused -> {
          onFailure.accept(refused);
          joinAnswered();
        });
  }

  private static RefusedException noTable() {
    return new RefusedException(Reason.NO_SUCH_TABLE, "the server did not describe the table");
  }

  private void joinAnswered() {
    if (--joins == 0) {
      List<Runnable> due = List.copyOf(afterJoins);
      afterJoins.clear();
      due.forEach(Runnable::run);
    }
  }

  void sit(SeatRequest request, Reply<Table> reply) {
    if (sitting || follower.isSeated()) {
      reply.fail(
          new RefusedException(Reason.ALREADY_SEATED, "the player has a seat at this table"));
    } else if (joins > 0) {
      afterJoins.add(() -> sit(request, reply));
    } else {
      sitting = true;
      follower.buyingIn();
      new Sitting(request, reply).attempt();
    }
  }

  /** A buy-in whose answer is lost is repeated only once the table shows no seat for the player. */
  private final class Sitting {
    private final SeatRequest request;
    private final Reply<Table> reply;
    private int attempts;

    Sitting(SeatRequest request, Reply<Table> reply) {
      this.request = request;
      this.reply = reply;
    }

    void attempt() {
      attempts++;
      Sit.Builder sit =
          Sit.newBuilder()
              .setTable(follower.id)
              .setSeat(request.seat)
              .setBuyIn(request.chips)
              .setSeedHash(follower.seeds.offer())
              .setOptions(Views.options(request.waitForBigBlind, request.straddle));
      send(
          ClientMessage.newBuilder().setSit(sit), Call.Retry.NEVER, this::confirmed, this::refused);
    }

    private void confirmed() {
      follower.stack.paid(request.chips);
      seated();
    }

    private void seated() {
      if (!follower.hasView()) {
        fail(noTable());
      } else if (!follower.knowsRules()) {
        leave(Reply.ignored());
        fail(
            new RefusedException(
                Reason.UNSUPPORTED_VERSION,
                "the table's rules are newer than this SDK, so it is cashing out again"));
      } else {
        sitting = false;
        follower.tookSeat();
        reply.succeed(follower.table);
      }
    }

    private void refused(RefusedException refused) {
      if (!mayHaveLanded(refused) && (refused.reason() != Reason.ALREADY_SEATED || attempts == 1)) {
        fail(refused);
        return;
      }
      look(
          () -> {
            if (follower.isSeated()) {
              follower.stack.forget();
              seated();
            } else if (attempts < MAX_SIT_ATTEMPTS && refused.reason() != Reason.TIMED_OUT) {
              follower.session.after(Session.backOff(attempts + 2), this::attempt);
            } else {
              fail(refused);
            }
          },
          unseen -> fail(refused));
    }

    private void fail(RefusedException refused) {
      sitting = false;
      reply.fail(refused);
    }
  }

  private static boolean mayHaveLanded(RefusedException refused) {
    return EnumSet.of(Reason.OUTCOME_UNKNOWN, Reason.TIMED_OUT, Reason.UNAVAILABLE)
        .contains(refused.reason());
  }

  void topUp(long chips, Reply<Void> reply) {
    StackWatch.Addition addition = follower.stack.requested(chips);
    ClientMessage.Builder request =
        ClientMessage.newBuilder()
            .setTopUp(TopUp.newBuilder().setTable(follower.id).setAmount(chips));
    follower.route.send(
        inOrder(
                request,
                Call.Retry.NEVER,
                () -> {
                  addition.landedBy(follower.hands.latest() + 1);
                  reply.succeed(null);
                },
                refused -> {
                  if (!mayHaveLanded(refused)) {
                    follower.stack.refused(addition);
                  }
                  reply.fail(refused);
                })
            .afterTheHand());
  }

  void leave(Reply<Void> reply) {
    Runnable left =
        () -> {
          follower.end(new RefusedException(Reason.CLOSED, "the player left the table"));
          reply.succeed(null);
        };
    ClientMessage.Builder request =
        ClientMessage.newBuilder().setLeave(Leave.newBuilder().setTable(follower.id));
    follower.route.send(
        inOrder(
                request,
                Call.Retry.ALWAYS,
                left,
                refused -> {
                  if (refused.reason() == Reason.NOT_SEATED) {
                    left.run();
                  } else {
                    reply.fail(refused);
                  }
                })
            .afterTheHand());
  }

  void act(Decision decision, Move move, Reply<Void> reply) {
    HandFile file = follower.hands.open();
    if (file == null || file.number != decision.hand()) {
      reply.fail(new RefusedException(Reason.STALE, "hand " + decision.hand() + " is not in play"));
      return;
    }
    Act act =
        Act.newBuilder()
            .setTable(follower.id)
            .setHand(decision.hand())
            .setTurn(decision.number())
            .setKindValue(Views.number(move.kind()))
            .setAmount(move.amount())
            .setDiscards(Cards.pack(move.discards().stream().mapToInt(Card::code).toArray()))
            .build();
    file.moves.sent(act);
    send(
        ClientMessage.newBuilder().setAct(act),
        Call.Retry.ALWAYS,
        () -> {
          follower.check(file, () -> file.moves.accepted(act));
          reply.succeed(null);
        },
        refused -> {
          if (file.moves.wasApplied(act)) {
            reply.succeed(null);
            return;
          }
          if (refused.reason() == Reason.ILLEGAL_ACTION) {
            file.moves.refused(act);
          }
          reply.fail(refused);
        });
  }

  void offerSeed() {
    if (follower.isSeated() && follower.knowsRules()) {
      OfferSeedHash.Builder offer =
          OfferSeedHash.newBuilder().setTable(follower.id).setSeedHash(follower.seeds.offer());
      send(
          ClientMessage.newBuilder().setOfferSeedHash(offer),
          Call.Retry.WHILE_CONNECTED,
          () -> {},
          refused -> {});
    }
  }

  /** It is not sent again on a new connection: the server must first show the same commit entry. */
  void reveal(HandFile file, ByteString seed) {
    file.revealed = seed;
    RevealSeed.Builder reveal =
        RevealSeed.newBuilder()
            .setTable(follower.id)
            .setHand(file.number)
            .setSeed(seed)
            .setNextSeedHash(follower.seeds.offer());
    send(
        ClientMessage.newBuilder().setRevealSeed(reveal),
        Call.Retry.WHILE_CONNECTED,
        () -> file.seedAccepted = true,
        refused -> {});
  }

  private void send(
      ClientMessage.Builder request,
      Call.Retry retry,
      Runnable onDone,
      Consumer<RefusedException> onFailure) {
    follower.route.send(inOrder(request, retry, onDone, onFailure));
  }

  /** The answer is dealt with after the table's messages that came before it. */
  private Call inOrder(
      ClientMessage.Builder request,
      Call.Retry retry,
      Runnable onDone,
      Consumer<RefusedException> onFailure) {
    return new Call(
        request,
        retry,
        answer -> follower.inOrder(onDone),
        refused -> follower.inOrder(() -> onFailure.accept(refused)));
  }
}
