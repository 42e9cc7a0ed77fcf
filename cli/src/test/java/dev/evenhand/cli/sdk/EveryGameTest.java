package dev.evenhand.cli.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.evenhand.cli.testing.TestServer;
import dev.evenhand.client.ClientBuilder;
import dev.evenhand.client.ClientThreads;
import dev.evenhand.client.Decision;
import dev.evenhand.client.EvenhandClient;
import dev.evenhand.client.Event;
import dev.evenhand.client.Game;
import dev.evenhand.client.Move;
import dev.evenhand.client.PastHand;
import dev.evenhand.client.ReceiptReport;
import dev.evenhand.client.SeatRequest;
import dev.evenhand.client.Table;
import dev.evenhand.client.TableView;
import dev.evenhand.client.bots.Bot;
import dev.evenhand.client.bots.BotBuilder;
import dev.evenhand.client.bots.Strategy;
import dev.evenhand.core.rules.Variant;
import dev.evenhand.core.rules.VariantCode;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.server.Server;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The SDK and its bots against the real server, in every game. */
class EveryGameTest {
  @TempDir static Path directory;
  private static Server server;
  private static ClientThreads threads;

  private final Queue<Event> events = new ConcurrentLinkedQueue<>();

  private static List<String> codes() {
    return Variant.all().stream()
        .flatMap(variant -> Stream.of("N", "P", "F").map(limit -> limit + variant.code()))
        .toList();
  }

  private static String id(String code) {
    return code.replace('/', '-');
  }

  @BeforeAll
  static void start() {
    List<TableConfig.Builder> tables = new ArrayList<>();
    for (String code : codes()) {
      TableConfig.Builder table = TestServer.table(id(code), code, 3);
      table
          .getRulesBuilder()
          .setRakeBasisPoints(300)
          .setRunItTwice(VariantCode.parse(code).variant().boardCards() > 0);
      tables.add(table);
    }
    tables.add(TestServer.table("reshuffle", "F2L3D", 6).setMinPlayers(6));
    tables.add(TestServer.table("full-stud", "F7S", 8).setMinPlayers(8));
    tables.add(
        TestServer.table("all-in", "NT", 2)
            .setRules(VariantCode.parse("NT").rules(10).toBuilder().setRunItTwice(true)));
    tables.add(TestServer.table("quiet", "NT", 2));
    server =
        Server.start(
            TestServer.settings(
                directory.resolve("data"), tables.toArray(TableConfig.Builder[]::new)));
    threads = ClientThreads.create();
  }

  @AfterAll
  static void audit() {
    try (Server stopping = server;
        ClientThreads closing = threads) {
      TestServer.audited(server, directory.resolve("export"));
    }
  }

  private ClientBuilder client(String name) {
    return EvenhandClient.builder()
        .address("127.0.0.1", server.port())
        .guest(name)
        .threads(threads);
  }

  private List<CompletableFuture<Bot>> seat(
      String table, int count, UnaryOperator<BotBuilder> settings) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                settings
                    .apply(Bot.at(table).seed(i).buyIn(200).observer(events::add))
                    .start(client(table + "-" + i)))
        .toList();
  }

  /** Each table plays until one of its bots is done. */
  private void play(List<List<CompletableFuture<Bot>>> tables) {
    for (List<CompletableFuture<Bot>> table : tables) {
      List<Bot> bots = table.stream().map(CompletableFuture::join).toList();
      CompletableFuture.anyOf(bots.stream().map(Bot::finished).toArray(CompletableFuture[]::new))
          .join();
      bots.stream().map(Bot::leave).toList().forEach(CompletableFuture::join);
      assertThat(bots).flatMap(Bot::violations).isEmpty();
    }
    assertThat(all(Event.HandEnded.class).flatMap(ended -> ended.receipt().stream()))
        .isNotEmpty()
        .allSatisfy(
            receipt ->
                assertThat(receipt.verify(server.store().verifierKey()).verdict())
                    .isEqualTo(ReceiptReport.Verdict.PASS));
  }

  private <T> Stream<T> all(Class<T> kind) {
    return events.stream().filter(kind::isInstance).map(kind::cast);
  }

  private static Move stayIn(TableView table, Decision decision) {
    if (decision.allows(Move.Kind.DRAW)) {
      return Move.draw(
          table.hand().orElseThrow().player(decision.seat()).orElseThrow().cards().subList(1, 5));
    }
    return decision.allows(Move.Kind.CALL) ? Move.of(Move.Kind.CALL) : decision.passive();
  }

  @Test
  void botsPlayTwelveGamesInThreeStructures() {
    play(codes().stream().map(code -> seat(id(code), 3, bot -> bot.hands(6))).toList());
    assertThat(
            all(Event.HandEnded.class)
                .map(ended -> ended.table().view().info().rules().title())
                .distinct())
        .hasSize(36);
    assertThat(all(Event.Acted.class).filter(acted -> !acted.byHouse()).map(Event.Acted::kind))
        .contains(
            Move.Kind.FOLD,
            Move.Kind.CHECK,
            Move.Kind.CALL,
            Move.Kind.RAISE,
            Move.Kind.BRING_IN,
            Move.Kind.DRAW,
            Move.Kind.SHOW,
            Move.Kind.MUCK);
  }

  @Test
  void reshuffledCardsAreMarkedAsLeftToTheAudit() {
    play(List.of(seat("reshuffle", 6, bot -> bot.hands(2).strategy(EveryGameTest::stayIn))));
    assertThat(all(Event.CardsDealt.class))
        .anyMatch(dealt -> dealt.leftToAudit() && dealt.cards().size() == 4);
    try (EvenhandClient later = client("reshuffle-0").connect().join()) {
      List<PastHand> past = later.recentHands("reshuffle").join();
      assertThat(past).allMatch(hand -> hand.result().verified());
      assertThat(past.get(past.size() - 1).yourCards()).hasSize(5 + 3 * 4);
      assertThat(past.get(past.size() - 1).result().leftToAudit()).isNotEmpty();
    }
  }

  @Test
  void eightHandedStudEndsWithASharedCard() {
    play(List.of(seat("full-stud", 8, bot -> bot.hands(1).strategy(EveryGameTest::stayIn))));
    assertThat(all(Event.HandEnded.class)).anyMatch(ended -> ended.result().board().size() == 1);
  }

  @Test
  void botsThatGoAllInRunItTwiceAndTopUp() {
    Strategy shove =
        (table, decision) ->
            decision.allows(Move.Kind.RAISE)
                ? Move.raiseTo(decision.maxRaise())
                : decision.allows(Move.Kind.RUN_TWICE)
                    ? Move.of(Move.Kind.RUN_TWICE)
                    : stayIn(table, decision);
    play(List.of(seat("all-in", 2, bot -> bot.hands(25).strategy(shove))));
    assertThat(all(Event.HandEnded.class))
        .anyMatch(ended -> ended.result().secondBoard().size() == 5)
        .anyMatch(ended -> ended.result().number() == 25);
  }

  @Test
  void theLobbyChatWatchingAndRefusals() {
    try (EvenhandClient ann = client("ann").connect().join();
        EvenhandClient watcher = client("watcher").listener(events::add).connect().join()) {
      assertThat(watcher.lobby().join())
          .hasSize(40)
          .anyMatch(table -> table.rules().game() == Game.BADUGI);
      watcher.watchLobby(true).join();
      Table watched = watcher.join("quiet").join();
      assertThatThrownBy(ann.sit("quiet", 1)::join).hasMessageContaining("BUY_IN_OUT_OF_RANGE");
      assertThatThrownBy(ann.join("nowhere")::join).hasMessageContaining("NO_SUCH_TABLE");
      assertThatThrownBy(watched.say("hello")::join).hasMessageContaining("NOT_SEATED");
      Table table = ann.sit("quiet", SeatRequest.buyIn(500).atSeat(2)).join();
      table.topUp(100).join();
      table.sitOut().join();
      table.say("<b>hello</b>").join();
      assertThat(ann.wallet().join()).isEqualTo(999_400);
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () -> {
                assertThat(all(Event.Chat.class))
                    .containsExactly(new Event.Chat(watched, "ann", "<b>hello</b>"));
                assertThat(
                        all(Event.LobbyChanged.class).flatMap(changed -> changed.tables().stream()))
                    .anyMatch(info -> info.id().equals("quiet") && info.players() == 1);
              });
      assertThat(watched.view().seats())
          .singleElement()
          .matches(
              seat ->
                  seat.number() == 2
                      && seat.stack() == 600
                      && seat.status() == TableView.Status.OUT_BY_CHOICE);
      try (EvenhandClient again = client("ann").connect().join()) {
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> again.tables().size() == 1 && ann.tables().isEmpty());
        assertThatThrownBy(ann.wallet()::join).hasMessageContaining("REPLACED");
        again.tables().get(0).leave().join();
        assertThat(again.wallet().join()).isEqualTo(1_000_000);
      }
    }
  }
}
