package dev.evenhand.cli.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.evenhand.audit.export.EndedHand;
import dev.evenhand.audit.export.Export;
import dev.evenhand.cli.testing.RawClient;
import dev.evenhand.cli.testing.TestServer;
import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.deal.Commitments;
import dev.evenhand.proto.Act;
import dev.evenhand.proto.ActionKind;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Dealt;
import dev.evenhand.proto.GetRecentHands;
import dev.evenhand.proto.HandEvent;
import dev.evenhand.proto.Join;
import dev.evenhand.proto.RecentHand;
import dev.evenhand.proto.Reveal;
import dev.evenhand.proto.SeatResult;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.proto.ShuffleReveal;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.proto.Turn;
import dev.evenhand.proto.WireCard;
import dev.evenhand.server.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Searches every byte that each client was sent, and the database's files, for what is secret. */
class SecrecyTest {
  private static final String MAIN = "main";
  private static final int HANDS = 8;

  @TempDir Path dir;

  /** Seat 0 is a spectator. */
  private final List<RawClient> clients = new ArrayList<>();

  private final Random random = new Random(7);

  @ParameterizedTest
  @CsvSource({"NT, 6", "PO, 4", "F7S, 8", "F2L3D, 6"})
  void nobodyIsSentTheOpeningOfACardThatTheyMayNotSee(String variant, int seats)
      throws IOException {
    TableConfig.Builder table =
        TestServer.table(MAIN, variant, seats).setMinPlayers(seats).setMaxBuyIn(100_000);
    List<EndedHand> hands = new ArrayList<>();
    try (Server server =
        Server.start(TestServer.settings(dir.resolve("data"), table).handLimit(HANDS))) {
      for (int seat = 0; seat <= seats; seat++) {
        clients.add(RawClient.guest(server.port(), "player-" + seat));
        assertThat((seat == 0 ? join(seat) : clients.get(seat).sit(MAIN, seat, 100_000)).hasDone())
            .isTrue();
      }
      for (int hand = 1; hand <= HANDS; hand++) {
        play(hand);
      }
      GetRecentHands.Builder recent = GetRecentHands.newBuilder().setTable(MAIN);
      clients.forEach(client -> client.ask(ClientMessage.newBuilder().setGetRecentHands(recent)));
      TestServer.audited(server, dir.resolve("export"));
      Export.open(dir.resolve("export")).forEachHand(hands::add, bytes -> {});
    }

    assertThat(hands).hasSize(HANDS);
    for (int seat = 0; seat <= seats; seat++) {
      StringBuilder bytes = new StringBuilder();
      clients.get(seat).received().forEach(message -> bytes.append(text(message.toByteString())));
      for (EndedHand hand : hands) {
        checkBytes(bytes.toString(), hand, visiblePositions(hand, seat));
      }
      checkFields(seat);
      checkFetched(seat, hands);
      clients.get(seat).close();
    }
    try (Stream<Path> files = Files.walk(dir.resolve("data"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String bytes = Files.readString(file, ISO_8859_1);
        hands.forEach(hand -> checkBytes(bytes, hand, Set.of()));
      }
    }
  }

  /** Exactly the salts of the visible positions occur, and nothing from which others follow. */
  private static void checkBytes(String bytes, EndedHand hand, Set<Integer> visible) {
    Reveal reveal = hand.reveal();
    assertThat(bytes.contains(text(reveal.getSecret()))).as("the secret").isFalse();
    for (int s = 0; s < reveal.getShufflesCount(); s++) {
      ShuffleReveal shuffle = reveal.getShuffles(s);
      assertThat(bytes.contains(text(shuffle.getDrawn()))).as("the draw").isFalse();
      assertThat(bytes.contains(text(shuffle.getEvidence(0).getRaw()))).as("raw bits").isFalse();
      for (int i = 0; i < shuffle.getDrawn().size(); i++) {
        String salt =
            new String(Commitments.salt(reveal.getSecret().toByteArray(), s, i), ISO_8859_1);
        assertThat(bytes.contains(salt))
            .as("hand %d, shuffle %d, position %d", hand.commit().getHand(), s, i)
            .isEqualTo(s == 0 && visible.contains(i));
      }
    }
  }

  /** A card's value could leak without its salt, and a discard has none. */
  private void checkFields(int seat) {
    for (ServerMessage message : clients.get(seat).received()) {
      for (HandEvent event : message.getHandUpdate().getEventsList()) {
        for (WireCard card : event.getDealt().getCardsList()) {
          assertThat(card.hasCard())
              .isEqualTo(card.getFaceUp() || event.getDealt().getSeat() == seat);
        }
        if (event.getActed().getAction().getSeat() != seat) {
          assertThat(event.getActed().getDiscards().isEmpty()).isTrue();
        }
      }
    }
  }

  /**
   * A hand that is looked up opens just what the seat may see, and says no more than it did live.
   */
  private void checkFetched(int seat, List<EndedHand> hands) {
    List<ServerMessage> received = clients.get(seat).received();
    List<RecentHand> fetched =
        received.stream().flatMap(m -> m.getRecentHands().getHandsList().stream()).toList();
    assertThat(fetched).hasSize(seat == 0 ? 0 : HANDS);
    for (int age = 0; age < fetched.size(); age++) {
      RecentHand recent = fetched.get(age);
      EndedHand hand = hands.get(HANDS - 1 - age);
      checkBytes(text(recent.toByteString()), hand, visiblePositions(hand, seat));
      List<HandEvent> live = new ArrayList<>();
      for (ServerMessage message : received) {
        if (message.getHandUpdate().getHand() == hand.commit().getHand()) {
          live.subList(message.getHandUpdate().getFirstEvent(), live.size()).clear();
          live.addAll(message.getHandUpdate().getEventsList());
        }
      }
      assertThat(recent.getEventsList()).isEqualTo(live);
      assertThat(recent.getCardsList())
          .isEqualTo(
              live.stream()
                  .filter(event -> event.getDealt().getSeat() == seat)
                  .flatMap(event -> event.getDealt().getCardsList().stream())
                  .toList());
    }
  }

  /** A seat's own cards, the board, and what the audited close entry says that all saw. */
  private static Set<Integer> visiblePositions(EndedHand hand, int seat) {
    Set<Integer> visible = new HashSet<>();
    long dealtLater = 0;
    for (int d = hand.reveal().getDealtCount() - 1; d >= 0; d--) {
      Dealt dealt = hand.reveal().getDealt(d);
      long seen = 0;
      for (SeatResult result : hand.end().getHandClose().getResultsList()) {
        seen |= result.getSeat() == dealt.getSeat() ? Cards.set(Cards.unpack(result.getSeen())) : 0;
      }
      for (int i = 0; dealt.getShuffle() == 0 && i < dealt.getCards().size(); i++) {
        boolean shown = (seen & ~dealtLater & Cards.set(dealt.getCards().byteAt(i))) != 0;
        if (dealt.getSeat() == 0 || dealt.getSeat() == seat || shown) {
          visible.add((int) dealt.getPositions().byteAt(i));
        }
      }
      dealtLater |= Cards.set(Cards.unpack(dealt.getCards()));
    }
    return visible;
  }

  private void play(int hand) {
    for (RawClient player : clients.subList(1, clients.size())) {
      player.await(m -> m.getHandCommitted().getHand() == hand);
      player.ask(player.reveal(MAIN, hand));
    }
    int events = 0;
    while (true) {
      int expected = events;
      var update =
          clients
              .get(0)
              .await(
                  m ->
                      m.getHandUpdate().getHand() == hand
                          && m.getHandUpdate().getFirstEvent() == expected)
              .getHandUpdate();
      events += update.getEventsCount();
      if (!update.hasTurn()) {
        break;
      }
      Turn turn = update.getTurn();
      if (turn.getNumber() == 3) {
        join(turn.getSeat());
        clients.get(turn.getSeat()).offerSeedHash(MAIN);
      }
      ServerMessage answer =
          clients.get(turn.getSeat()).ask(ClientMessage.newBuilder().setAct(choose(hand, turn)));
      assertThat(answer.hasDone()).as(answer.toString()).isTrue();
    }
    clients.forEach(client -> client.await(m -> m.getHandEnded().getHand() == hand));
  }

  private Act.Builder choose(int hand, Turn turn) {
    List<ActionKind> allowed = turn.getAllowedList();
    ActionKind kind = allowed.get(random.nextInt(allowed.size()));
    if (kind == ActionKind.ACTION_KIND_FOLD && random.nextInt(8) > 0) {
      kind = turn.getCall() > 0 ? ActionKind.ACTION_KIND_CALL : ActionKind.ACTION_KIND_CHECK;
    }
    Act.Builder act = Act.newBuilder().setTable(MAIN).setHand(hand).setTurn(turn.getNumber());
    if (kind == ActionKind.ACTION_KIND_DRAW) {
      act.setDiscards(Cards.pack(latestCards(turn.getSeat(), hand, turn.getNumber())));
    }
    return act.setKind(kind).setAmount(turn.getMinRaise());
  }

  /** Throwing away all five each time runs the deck out. */
  private int[] latestCards(int seat, int hand, int turn) {
    RawClient client = clients.get(seat);
    client.await(
        m ->
            m.getHandUpdate().getHand() == hand && m.getHandUpdate().getTurn().getNumber() == turn);
    List<WireCard> latest = List.of();
    for (ServerMessage message : client.received()) {
      for (HandEvent event : message.getHandUpdate().getEventsList()) {
        latest = event.getDealt().getSeat() == seat ? event.getDealt().getCardsList() : latest;
      }
    }
    return latest.stream().mapToInt(WireCard::getCard).toArray();
  }

  private ServerMessage join(int seat) {
    return clients
        .get(seat)
        .ask(ClientMessage.newBuilder().setJoin(Join.newBuilder().setTable(MAIN)));
  }

  private static String text(ByteString bytes) {
    return bytes.toString(ISO_8859_1);
  }
}
