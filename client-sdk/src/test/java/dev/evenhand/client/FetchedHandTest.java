package dev.evenhand.client;

import static dev.evenhand.client.Violation.Kind.RESULT_DIFFERS;
import static dev.evenhand.client.Violation.Kind.WRONG_OPENING;
import static dev.evenhand.client.Violation.Kind.WRONG_POSITION;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.core.cards.Cards;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.HandEnded;
import dev.evenhand.proto.HandEvent;
import dev.evenhand.proto.Receipt;
import dev.evenhand.proto.RecentHand;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.proto.WireCard;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A house gains nothing by hanging up: the rest of the hand is checked when it is looked up. */
class FetchedHandTest extends AtTheHouse {
  /** Plays the first round, after which the clock can check the hand down. */
  private void begin(String variant) {
    felt = house.table("main", variant);
    begin();
  }

  private void begin() {
    seated();
    ann.acts = false;
    felt.commit().cut();
    for (int turns = 0; felt.hand.events().stream().noneMatch(HandEvent::hasRoundEnded); ) {
      if (felt.hand.turn().getSeat() == 1) {
        Player.call(ann.nth(++turns, Event.YourTurn.class));
      }
      felt.step(true);
    }
    ann.settle();
  }

  private HandResult finishWhileAway() {
    whileAway(() -> felt.timeOut().close(close -> {}));
    return ann.nth(1, Event.HandEnded.class).result();
  }

  private void tamperWithFetched(Consumer<RecentHand.Builder> change) {
    house.tamper =
        message -> {
          if (message.hasRecentHands()) {
            change.accept(message.getRecentHandsBuilder().getHandsBuilder(0));
          }
        };
  }

  /** The last card that was dealt face up, or the last that the other player showed. */
  private static WireCard.Builder last(RecentHand.Builder hand, boolean shown) {
    List<WireCard.Builder> cards =
        hand.getEventsBuilderList().stream()
            .filter(event -> shown ? event.getShown().getSeat() == 2 : event.hasDealt())
            .map(
                event ->
                    shown
                        ? event.getShownBuilder().getCardsBuilderList()
                        : event.getDealtBuilder().getCardsBuilderList())
            .flatMap(List::stream)
            .filter(WireCard.Builder::getFaceUp)
            .toList();
    return cards.get(cards.size() - 1);
  }

  @ParameterizedTest
  @CsvSource({"NT, 9", "PO, 13", "F7S, 14", "N2L1D, 10"})
  void anHonestHandIsVerifiedAndItsReceiptOpensAllThatWasSeen(String variant, int cards)
      throws IOException {
    begin(variant);
    HandResult result = finishWhileAway();
    assertThat(result.verified()).isTrue();
    assertThat(result.leftToAudit()).isEmpty();
    assertThat(ann.all(Event.CardsShown.class)).isEmpty();
    PastHand listed = ann.client.recentHands("main").join().get(0);
    assertThat(listed.yourCards()).isEqualTo(result.player(1).orElseThrow().shown());
    for (HandReceipt receipt :
        List.of(ann.nth(1, Event.HandEnded.class).receipt().orElseThrow(), listed.receipt())) {
      assertThat(Receipt.parseFrom(receipt.toBytes()).getCardsList()).hasSize(cards);
      assertThat(receipt.verify(ann.client.logKey()).verdict())
          .isEqualTo(ReceiptReport.Verdict.PASS);
    }
    assertThat(ann.client.violations()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"NT, false", "NT, true", "F7S, false", "F7S, true", "N2L1D, true"})
  void aCardThatComesWithNoOpening(String variant, boolean shown) {
    begin(variant);
    tamperWithFetched(hand -> last(hand, shown).clearOpening());
    assertThat(finishWhileAway().verified()).isFalse();
    ann.catches(WRONG_OPENING);
  }

  @ParameterizedTest
  @CsvSource({"NT, false, 3", "NT, true, 8", "F7S, false, 13", "N2L1D, true, 12"})
  void aTrueCardFromAnotherPosition(String variant, boolean shown, int position) {
    begin(variant);
    tamperWithFetched(hand -> last(hand, shown).clear().mergeFrom(felt.cardAt(position).build()));
    assertThat(finishWhileAway().verified()).isFalse();
    ann.catches(WRONG_POSITION);
  }

  @Test
  void aShownCardThatIsCalledReshuffledThoughTheDeckNeverRanOut() {
    begin("N2L1D");
    tamperWithFetched(hand -> last(hand, true).clearOpening().clearPosition().setReshuffled(true));
    assertThat(finishWhileAway().verified()).isFalse();
    ann.catches(WRONG_POSITION);
  }

  @Test
  void aRiverThatIsPlayedAndPaidButIsNotTheOneThatWasCommittedTo() {
    felt.rig = drawn -> drawn[8] = drawn[0];
    begin();
    assertThat(finishWhileAway().verified()).isFalse();
    ann.catches(WRONG_OPENING);
  }

  @Test
  void aHandThatComesWithNoEvents() {
    begin();
    tamperWithFetched(RecentHand.Builder::clearEvents);
    assertThat(finishWhileAway().verified()).isFalse();
    ann.catches(RESULT_DIFFERS);
  }

  @Test
  void aCloseEntryThatIsSentInPlaceOfTheRestOfTheHand() {
    begin();
    house.intercept = ClientMessage::hasJoin;
    whileAway(() -> felt.timeOut().close(close -> {}));
    house.send(
        ServerMessage.newBuilder()
            .setHandEnded(
                HandEnded.newBuilder()
                    .setTable("main")
                    .setHand(1)
                    .setEnd(felt.recent.get(0).getEnd())));
    assertThat(ann.nth(1, Event.HandEnded.class).result().verified()).isFalse();
    ann.catches(RESULT_DIFFERS);
  }

  @Test
  void aBoardThatIsLoggedOtherwiseThanItIsOpenedCanBeProved() {
    begin();
    whileAway(
        () ->
            felt.timeOut()
                .close(
                    close -> {
                      int[] board = Cards.unpack(close.getBoard());
                      close.setBoard(
                          Cards.pack(new int[] {board[0], board[1], board[2], board[4], board[3]}));
                    }));
    assertThat(ann.catches(RESULT_DIFFERS).isProvable()).isTrue();
  }

  @Test
  void aListedHandIsCheckedInTheSameWay() {
    seated().honestHand();
    tamperWithFetched(hand -> last(hand, false).clearOpening());
    PastHand listed = ann.client.recentHands("main").join().get(0);
    assertThat(listed.result().verified()).isFalse();
    assertThat(listed.yourCards()).isEmpty();
    ann.catches(WRONG_OPENING);
  }
}
