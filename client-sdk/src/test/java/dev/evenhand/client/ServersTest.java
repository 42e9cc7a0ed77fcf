package dev.evenhand.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenhand.client.RefusedException.Reason;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Refusal;
import dev.evenhand.proto.Said;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.proto.Sit;
import dev.evenhand.proto.TableLost;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Signing in, redirects and failover. */
class ServersTest extends AtTheHouse {
  private static void assertRefused(Supplier<?> request, Reason reason) {
    assertThatThrownBy(request::get)
        .cause()
        .isInstanceOfSatisfying(
            RefusedException.class, refused -> assertThat(refused.reason()).isEqualTo(reason));
  }

  private void redirect(String table, House to) {
    house.intercept =
        request ->
            (request.getSit().getTable().equals(table)
                    || request.getJoin().getTable().equals(table))
                && house.refuse(
                    request.getRequestId(), Refusal.Code.CODE_WRONG_SERVER, to.address());
  }

  @Test
  void playsOnTwoServersAtOnce() throws IOException {
    try (House other = new House(1)) {
      Felt far = other.table("far", "PO");
      redirect("far", other);
      seated();
      ann.client.sit("far", 1000).join();
      far.commit().cut();
      felt.commit().cut();
      ann.nth(2, Event.YourTurn.class);
      assertThat(ann.client.tables())
          .extracting(Table::id)
          .containsExactlyInAnyOrder("main", "far");
      assertThat(house.connections).hasValue(1);
    }
  }

  @Test
  void followsATableThatMoves() throws IOException {
    try (House other = new House(1)) {
      Felt moved = other.table("main", "NT");
      seated();
      redirect("main", other);
      other.intercept =
          request -> {
            if (request.hasJoin()) {
              moved.sit(Sit.newBuilder().setBuyIn(1000).build());
            }
            return false;
          };
      house.send(ServerMessage.newBuilder().setTableLost(TableLost.newBuilder().setTable("main")));
      Player.until(() -> other.count(ClientMessage::hasOfferSeedHash) == 1);
      moved.honestHand();
      assertThat(ann.nth(1, Event.HandEnded.class).result().verified()).isTrue();
    }
  }

  @Test
  void failsOverToAServerFromTheWelcome() throws IOException {
    try (House other = new House(1)) {
      other.table("main", "NT");
      house.servers.add(other.address());
      seated();
      house.close();
      assertThat(ann.nth(2, Event.Connected.class).port()).isEqualTo(other.address().getPort());
      Player.until(() -> other.count(ClientMessage::hasJoin) == 1);
    }
  }

  @Test
  void aRedirectCannotChangeTheKeyEvenIfItWasOnlyTrustedOnFirstUse(@TempDir Path directory)
      throws IOException {
    try (House impostor = new House(2)) {
      redirect("main", impostor);
      ann = new Player(house, builder -> builder.logKeyFile(directory.resolve("key")));
      assertRefused(() -> ann.client.sit("main", 1000).join(), Reason.WRONG_LOG_KEY);
      assertThat(impostor.count(ClientMessage::hasSit)).isZero();
      assertThat(directory.resolve("key")).hasContent(house.key.verifierKey().toString());
      assertRefused(
          () -> new Player(impostor, builder -> builder.logKeyFile(directory.resolve("key"))),
          Reason.WRONG_LOG_KEY);
    }
  }

  @Test
  void doesNotFightForTheSeatOnceReplaced() {
    seated().commit().cut();
    house.refuse(0, Refusal.Code.CODE_REPLACED);
    assertThat(ann.nth(1, Event.Closed.class).reason()).isEqualTo(Reason.REPLACED);
    assertRefused(() -> table.sitIn().join(), Reason.REPLACED);
    assertThat(house.connections).hasValue(1);
    assertThat(ann.receipts.get(0).verify(ann.client.logKey()).verdict())
        .isEqualTo(ReceiptReport.Verdict.INCOMPLETE);
  }

  @Test
  void isNotReplacedByItsOwnAbandonedHello() {
    seated();
    AtomicInteger hellos = new AtomicInteger();
    house.intercept =
        request -> {
          int hello = request.hasHello() ? hellos.incrementAndGet() : 0;
          if (hello == 1) {
            house.hangUp();
          }
          return hello == 1 || (hello == 2 && house.refuse(0, Refusal.Code.CODE_REPLACED));
        };
    whileAway(() -> {});
    assertThat(hellos).hasValue(3);
  }

  @Test
  void keepsLookingForATableThatAServerBrieflyDoesNotKnow() {
    seated();
    AtomicInteger joins = new AtomicInteger();
    house.intercept =
        request ->
            request.hasJoin()
                && joins.incrementAndGet() < 3
                && house.refuse(request.getRequestId(), Refusal.Code.CODE_NO_SUCH_TABLE);
    house.hangUp();
    Player.until(() -> house.count(ClientMessage::hasOfferSeedHash) == 1);
    assertThat(ann.all(Event.TableLeft.class)).isEmpty();
  }

  @Test
  void asksForANewTokenOnEachConnection() {
    AtomicInteger issued = new AtomicInteger();
    seated(builder -> builder.token(() -> "token-" + issued.incrementAndGet()));
    whileAway(() -> {});
    assertThat(
            house.requests.stream()
                .filter(ClientMessage::hasHello)
                .map(request -> request.getHello().getToken()))
        .containsExactly("token-1", "token-2");
  }

  @Test
  void aRequestThatIsNeverAnsweredTimesOut() {
    house.intercept = ClientMessage::hasGetWallet;
    ann = new Player(house, builder -> builder.requestTimeout(Duration.ofSeconds(2)));
    assertRefused(() -> ann.client.wallet().join(), Reason.TIMED_OUT);
  }

  @Test
  void hangsUpOnAnEndlessMessage() {
    seated();
    house.send(
        ServerMessage.newBuilder()
            .setSaid(Said.newBuilder().setTable("main").setText("x".repeat(6 << 20))));
    assertThat(ann.nth(1, Event.Disconnected.class).cause()).contains("4 MiB");
  }

  @Test
  void pastHandsFailIfTheTableGoesWhileTheyAreBeingChecked() {
    seated().honestHand().honestHand().honestHand();
    ann.nth(3, Event.HandEnded.class);
    house.intercept =
        request ->
            request.hasGetConsistency()
                || (request.hasJoin()
                    && house.refuse(request.getRequestId(), Refusal.Code.CODE_TABLE_CLOSED));
    CompletableFuture<List<PastHand>> past = ann.client.recentHands("main");
    Player.until(() -> house.count(ClientMessage::hasGetConsistency) > 0);
    house.hangUp();
    Player.until(past::isDone);
    assertRefused(past::join, Reason.CLOSED);
  }
}
