package dev.evenhand.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.evenhand.proto.Action;
import dev.evenhand.proto.ActionKind;
import dev.evenhand.proto.Chooser;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Refusal;
import dev.evenhand.proto.VoidReason;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an honest house may do without raising an alarm. */
class HonestHouseTest extends AtTheHouse {
  @AfterEach
  void nothingWasReported() {
    ann.settle();
    assertThat(ann.client.violations()).isEmpty();
  }

  @Test
  void aHandIsToldInOrderAndItsReceiptPasses() {
    seated().honestHand();
    Event.HandEnded ended = ann.nth(1, Event.HandEnded.class);
    assertThat(ann.events.stream().map(event -> event.getClass().getSimpleName()).distinct())
        .containsExactly(
            "Connected",
            "TableChanged",
            "HandStarted",
            "DeckCut",
            "Posted",
            "CardsDealt",
            "YourTurn",
            "Acted",
            "RoundEnded",
            "CardsShown",
            "HandEnded");
    Decision first = ann.nth(1, Event.YourTurn.class).decision();
    assertThat(first.allowed()).containsExactly(Move.Kind.FOLD, Move.Kind.CALL, Move.Kind.RAISE);
    assertThat(List.of(first.call(), first.minRaise(), first.maxRaise()))
        .containsExactly(5L, 20L, 1000L);
    assertThat(table.view().you().orElseThrow().stack()).isEqualTo(felt.stacks[0]);
    assertThat(ended.receipt().orElseThrow().verify(ann.client.logKey()).verdict())
        .isEqualTo(ReceiptReport.Verdict.PASS);
  }

  @Test
  void aVoidAfterTheCardsIsReportedAsAVoid() {
    seated().commit().cut().makeVoid(VoidReason.VOID_REASON_STOPPED, entry -> {}).honestHand();
    Event.HandVoided voided = ann.nth(1, Event.HandVoided.class);
    assertThat(voided.cardsWereDealt()).isTrue();
    ReceiptReport report = voided.receipt().orElseThrow().verify(ann.client.logKey());
    assertThat(report.verdict()).isEqualTo(ReceiptReport.Verdict.PASS);
    assertThat(report.signed()).anyMatch(line -> line.startsWith("Opened"));
    ann.nth(1, Event.HandEnded.class);
  }

  @Test
  void aSeedThatCameTooLateMayBeBlamed() {
    house.intercept =
        request ->
            request.hasRevealSeed()
                && house.refuse(request.getRequestId(), Refusal.Code.CODE_STALE);
    seated().commit();
    Player.until(() -> house.count(ClientMessage::hasRevealSeed) == 1);
    felt.makeVoid(VoidReason.VOID_REASON_SEED_LATE, entry -> entry.addBlamedSeats(1));
    assertThat(ann.nth(1, Event.HandVoided.class).result().player(1).orElseThrow().blamed())
        .isTrue();
  }

  @Test
  void aSeedThatWasLostWithTheConnectionMayBeBlamedAndIsNeverSentAgain() {
    house.intercept = ClientMessage::hasRevealSeed;
    seated().commit();
    Player.until(() -> house.count(ClientMessage::hasRevealSeed) == 1);
    whileAway(
        () -> felt.makeVoid(VoidReason.VOID_REASON_SEED_LATE, entry -> entry.addBlamedSeats(1)));
    ann.nth(1, Event.HandVoided.class);
    house.intercept = request -> false;
    felt.honestHand();
    assertThat(
            house.requests.stream()
                .filter(ClientMessage::hasRevealSeed)
                .map(request -> request.getRevealSeed().getSeed()))
        .hasSize(2)
        .doesNotHaveDuplicates();
  }

  @Test
  void aSeedThatWasLostIsSentAgainForTheSameCommitEntry() {
    house.dropAt(ClientMessage::hasRevealSeed, false);
    seated().honestHand();
    assertThat(ann.nth(1, Event.HandEnded.class).result().verified()).isTrue();
  }

  @Test
  void aCommitEntryMayCrossANewerOffer() {
    ByteString first = seated().hash;
    whileAway(() -> {});
    felt.commit(entry -> entry.getSeatsBuilder(0).setSeedHash(first)).cut();
    assertThat(ann.nth(1, Event.DeckCut.class).cutByYou()).isTrue();
  }

  @Test
  void aSeatThatAnEarlierClientTookMayBeDealtInWithoutTheNewHash() {
    seated(builder -> builder.contributeSeeds(false)).honestHand();
    assertThat(ann.nth(1, Event.DeckCut.class).cutByYou()).isFalse();
    ann.close();
    ann = new Player(house, builder -> builder);
    ann.client.join("main").join();
    felt.commit(entry -> entry.getSeatsBuilder(0).clearSeedHash())
        .cut()
        .play(true)
        .close(close -> {})
        .honestHand();
    assertThat(ann.nth(1, Event.DeckCut.class).cutByYou()).isFalse();
    assertThat(ann.nth(2, Event.DeckCut.class).cutByYou()).isTrue();
  }

  @Test
  void aNewClientTakesOverAHandWithItsCards() {
    seated().commit().cut().step(true);
    List<Card> cards =
        ann.nth(1, Event.YourTurn.class)
            .view()
            .hand()
            .orElseThrow()
            .player(1)
            .orElseThrow()
            .cards();
    ann.close();
    ann = new Player(house, builder -> builder);
    assertThat(
            ann.client
                .join("main")
                .join()
                .view()
                .hand()
                .orElseThrow()
                .player(1)
                .orElseThrow()
                .cards())
        .hasSize(2)
        .isEqualTo(cards);
    felt.play(true).close(close -> {});
    assertThat(ann.nth(1, Event.HandEnded.class).result().verified()).isTrue();
  }

  @Test
  void aHandThatEndedWhileThePlayerWasAwayIsLookedUp() {
    seated();
    ann.acts = false;
    felt.commit().cut();
    ann.nth(1, Event.YourTurn.class);
    whileAway(
        () ->
            felt.act(
                    Action.newBuilder()
                        .setSeat(1)
                        .setKind(ActionKind.ACTION_KIND_FOLD)
                        .setChooser(Chooser.CHOOSER_CLOCK))
                .close(close -> {}));
    assertThat(ann.nth(1, Event.HandEnded.class).result().player(1).orElseThrow().stack())
        .isEqualTo(995);
    ann.acts = true;
    felt.honestHand();
    ann.nth(2, Event.HandEnded.class);
  }

  @Test
  void aHandThatIsTooOldToLookUpIsReportedAsMissed() {
    seated().commit().cut();
    ann.nth(1, Event.YourTurn.class);
    whileAway(
        () -> {
          felt.lose();
          felt.number += 300;
        });
    assertThat(ann.nth(1, Event.HandMissed.class).receipt()).isPresent();
    felt.honestHand();
    ann.nth(1, Event.HandEnded.class);
  }

  @Test
  void twoTablesOfOneLogAreLinked() {
    Felt side = house.table("side", "NT");
    seated().honestHand();
    ann.client.sit("side", 1000).join();
    side.honestHand();
    Player.until(() -> house.count(ClientMessage::hasGetConsistency) > 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTopUpWhoseAnswerIsLostIsNotSentAgain(boolean landed) {
    house.dropAt(ClientMessage::hasTopUp, landed);
    seated();
    assertThatThrownBy(table.topUp(100)::join).hasMessageContaining("OUTCOME_UNKNOWN");
    Player.until(() -> house.count(ClientMessage::hasJoin) == 1);
    felt.honestHand().honestHand();
    assertThat(house.count(ClientMessage::hasTopUp)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBuyInWhoseAnswerIsLostHappensOnce(boolean landed) {
    house.dropAt(ClientMessage::hasSit, landed);
    assertThat(seated().stacks[0]).isEqualTo(1000);
    felt.honestHand();
  }

  @Test
  void aLostActionIsSentAgainForTheSameTurnAndNoEventComesTwice() {
    house.dropAt(ClientMessage::hasAct, false);
    seated().honestHand();
    ann.nth(1, Event.HandEnded.class);
    assertThat(house.count(request -> request.hasAct() && request.getAct().getTurn() == 0))
        .isEqualTo(2);
    assertThat(ann.all(Event.Acted.class)).hasSameSizeAs(felt.hand.actions());
    assertThat(ann.all(Event.HandStarted.class)).hasSize(1);
  }

  @Test
  void aListenerThatThrowsOrBlocksDoesNotStopTheChecks() {
    CompletableFuture<Void> released = new CompletableFuture<>();
    Queue<String> threads = new ConcurrentLinkedQueue<>();
    seated(
            builder ->
                builder.listener(
                    event -> {
                      threads.add(Thread.currentThread().getName());
                      if (event instanceof Event.Connected) {
                        throw new IllegalStateException("a bug in the application");
                      }
                      released.join();
                    }))
        .commit()
        .cut();
    ann.settle();
    assertThat(table.view().hand().orElseThrow().player(1).orElseThrow().cards()).hasSize(2);
    Player.until(() -> threads.size() == 2);
    released.complete(null);
    Player.until(() -> threads.size() > 2);
    assertThat(threads).allMatch(name -> name.startsWith("evenhand-listener"));
  }

  private void freeTheSeat() {
    felt.seated = false;
    felt.stacks[0] = 0;
  }

  @Test
  void aTopUpOfAnEarlierSeatIsNotExpectedInANewOne() {
    seated();
    table.topUp(100).join();
    freeTheSeat();
    felt.join();
    ann.settle();
    ann.client.sit("main", 1000).join();
    felt.honestHand().commit();
  }

  @Test
  void aHandOfAnEarlierSeatThatIsLookedUpLateDoesNotSetTheStackOfANewOne() {
    seated().commit().cut();
    ann.nth(1, Event.YourTurn.class);
    Queue<ClientMessage> lookUps = new ConcurrentLinkedQueue<>();
    house.intercept = request -> request.hasGetRecentHands() && lookUps.add(request);
    whileAway(
        () -> {
          felt.makeVoid(VoidReason.VOID_REASON_CRASH, entry -> {});
          freeTheSeat();
        });
    Player.until(() -> !lookUps.isEmpty());
    house.intercept = request -> false;
    CompletableFuture<Table> again = ann.client.sit("main", 700);
    Player.until(() -> house.count(ClientMessage::hasSit) == 2);
    house.handle(lookUps.remove());
    again.join();
    felt.commit();
  }

  @Test
  void printingAnEventShowsNoHoleCard() {
    seated().honestHand();
    ann.nth(1, Event.HandEnded.class);
    Event.YourTurn turn = ann.nth(1, Event.YourTurn.class);
    List<Card> hole = turn.view().hand().orElseThrow().player(1).orElseThrow().cards();
    assertThat(turn + " " + ann.all(Event.CardsDealt.class))
        .doesNotContainPattern("\\b(" + hole.get(0) + "|" + hole.get(1) + ")\\b");
  }
}
