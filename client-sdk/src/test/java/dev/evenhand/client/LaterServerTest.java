package dev.evenhand.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.UnknownFieldSet;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.HandEvent;
import dev.evenhand.proto.HandUpdate;
import dev.evenhand.proto.Receipt;
import dev.evenhand.proto.Refusal;
import dev.evenhand.proto.Rules;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.proto.VoidReason;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An honest server of a later release, with fields, messages and values that are new. */
class LaterServerTest extends AtTheHouse {
  private static final UnknownFieldSet NEW_FIELD =
      UnknownFieldSet.newBuilder()
          .addField(99, UnknownFieldSet.Field.newBuilder().addVarint(1).build())
          .build();

  @AfterEach
  void nothingWasReported() {
    ann.settle();
    assertThat(ann.client.violations()).isEmpty();
  }

  @Test
  void newFieldsMessagesAndEventsAreIgnored() {
    house.tamper =
        message -> {
          message.setUnknownFields(NEW_FIELD);
          if (message.hasHandUpdate()) {
            HandUpdate.Builder update = message.getHandUpdateBuilder();
            if (update.getFirstEvent() == 0) {
              update.addEvents(1, HandEvent.newBuilder().setUnknownFields(NEW_FIELD));
            } else {
              update.setFirstEvent(update.getFirstEvent() + 1);
            }
          }
        };
    seated();
    house.send(ServerMessage.newBuilder());
    felt.commit(entry -> entry.setUnknownFields(NEW_FIELD))
        .cut()
        .play(true)
        .close(close -> close.setUnknownFields(NEW_FIELD));
    Event.HandEnded ended = ann.nth(1, Event.HandEnded.class);
    assertThat(ended.result().verified()).isTrue();
    assertThat(ended.receipt().orElseThrow().verify(ann.client.logKey()).verdict())
        .isEqualTo(ReceiptReport.Verdict.UNVERIFIED);
  }

  @Test
  void newValuesAreUnknown() {
    house.tamper =
        message -> {
          if (message.hasTableState()) {
            message
                .getTableStateBuilder()
                .setStatusValue(99)
                .getSeatsBuilder(0)
                .setPresenceValue(99);
          } else if (message.hasRefusal()) {
            message.getRefusalBuilder().setCodeValue(99);
          }
        };
    house.intercept =
        request ->
            request.hasSay() && house.refuse(request.getRequestId(), Refusal.Code.CODE_STALE);
    seated().commit().makeVoid(VoidReason.VOID_REASON_STOPPED, entry -> entry.setReasonValue(99));
    assertThat(ann.nth(1, Event.HandVoided.class).result().voidReason())
        .contains(HandResult.VoidReason.UNKNOWN);
    assertThat(table.view().info().status()).isEqualTo(TableInfo.Status.UNKNOWN);
    assertThat(table.view().you().orElseThrow().status()).isEqualTo(TableView.Status.UNKNOWN);
    assertThatThrownBy(table.say("hello")::join).hasMessageContaining("(UNKNOWN)");
  }

  static Stream<Consumer<Rules.Builder>> newRules() {
    return Stream.of(
        rules -> rules.setGameValue(99),
        rules -> rules.setBettingValue(99),
        rules -> rules.setUnknownFields(NEW_FIELD));
  }

  private Rules advertise(Consumer<Rules.Builder> change) {
    Rules.Builder rules = felt.config.getRules().toBuilder();
    change.accept(rules);
    house.tamper =
        message -> {
          if (message.hasTableState()) {
            message.getTableStateBuilder().getConfigBuilder().setRules(rules);
          }
        };
    ann = new Player(house, builder -> builder);
    return rules.build();
  }

  @ParameterizedTest
  @MethodSource("newRules")
  void aBuyInUnderNewRulesIsTakenBack(Consumer<Rules.Builder> change) {
    advertise(change);
    assertThatThrownBy(ann.client.sit("main", 1000)::join)
        .hasMessageContaining("UNSUPPORTED_VERSION");
    Player.until(() -> house.count(ClientMessage::hasLeave) == 1);
  }

  @ParameterizedTest
  @MethodSource("newRules")
  void handsUnderNewRulesAreNeitherPlayedNorFaulted(Consumer<Rules.Builder> change) {
    Rules rules = advertise(change);
    felt.seated = true;
    felt.stacks[0] = 1000;
    table = ann.client.join("main").join();
    felt.hash = Felt.OTHER_SEED;
    felt.commit(entry -> entry.setRules(rules)).makeVoid(VoidReason.VOID_REASON_STOPPED, e -> {});
    assertThat(ann.client.recentHands("main").join()).isEmpty();
    assertThat(table.view().info().rules().game()).isEqualTo(Game.UNKNOWN);
    assertThat(ann.all(Event.HandStarted.class)).isEmpty();
    assertThat(house.count(ClientMessage::hasOfferSeedHash)).isZero();
  }

  @Test
  void aReceiptOfANewGameDoesNotFaultTheHouse() {
    seated().commit();
    Entry.Builder entry = Entry.newBuilder().setHandCommit(felt.commit);
    entry.getHandCommitBuilder().getRulesBuilder().setGameValue(99);
    Receipt receipt = Receipt.newBuilder().setVersion(1).setCommit(house.append(entry, 0)).build();
    assertThat(HandReceipt.parse(receipt.toByteArray()).verify(ann.client.logKey()).verdict())
        .isEqualTo(ReceiptReport.Verdict.UNVERIFIED);
  }
}
