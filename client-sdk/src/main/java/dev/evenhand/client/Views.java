package dev.evenhand.client;

import com.google.protobuf.ByteString;
import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.rules.VariantCode;
import dev.evenhand.proto.ActionKind;
import dev.evenhand.proto.DealtSeat;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.HandClose;
import dev.evenhand.proto.HandCommit;
import dev.evenhand.proto.Rules;
import dev.evenhand.proto.SeatOptions;
import dev.evenhand.proto.SeatResult;
import dev.evenhand.proto.SeatState;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.proto.TableList;
import dev.evenhand.proto.TableState;
import dev.evenhand.proto.TableStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns the wire's values into the SDK's own. */
final class Views {
  private static final List<Move.Kind> KINDS = List.of(Move.Kind.values());

  private Views() {}

  /** Returns the constant with the same name as the wire's, less its prefix, or the fallback. */
  static <E extends Enum<E>> E named(E fallback, String prefix, Enum<?> wire) {
    return named(fallback, wire.name().replace(prefix, ""));
  }

  static <E extends Enum<E>> E named(E fallback, String name) {
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      if (constant.name().equals(name)) {
        return constant;
      }
    }
    return fallback;
  }

  static Move.Kind kind(ActionKind kind) {
    return KINDS.get(kind.getNumber() - 1);
  }

  static int number(Move.Kind kind) {
    return KINDS.indexOf(kind) + 1;
  }

  /** Any rule that this release does not know could change the play, and so makes another game. */
  static Game game(Rules rules) {
    return limit(rules) != TableRules.Limit.UNKNOWN && rules.getUnknownFields().isEmpty()
        ? named(Game.UNKNOWN, "GAME_", rules.getGame())
        : Game.UNKNOWN;
  }

  private static TableRules.Limit limit(Rules rules) {
    return named(TableRules.Limit.UNKNOWN, "BETTING_", rules.getBetting());
  }

  private static TableRules rules(Rules rules) {
    Game game = game(rules);
    return new TableRules(
        game,
        limit(rules),
        game != Game.UNKNOWN ? VariantCode.of(rules).title() : "an unknown game",
        rules.getSmallBlind(),
        rules.getBigBlind(),
        rules.getAnte(),
        rules.getBigBlindAnte(),
        rules.getBringIn(),
        rules.getSmallBet(),
        rules.getBigBet(),
        rules.getRaiseCap(),
        rules.getStraddles(),
        rules.getRunItTwice(),
        rules.getRakeBasisPoints(),
        rules.getRakeCap(),
        rules.getNoFlopNoDrop());
  }

  static List<TableInfo> lobby(TableList list) {
    return list.getTablesList().stream()
        .map(t -> info(t.getConfig(), t.getStatus(), t.getPlayers(), t.getHands()))
        .toList();
  }

  private static TableInfo info(TableConfig config, TableStatus status, int players, long hands) {
    return new TableInfo(
        config.getId(),
        rules(config.getRules()),
        named(TableInfo.Status.UNKNOWN, "TABLE_STATUS_", status),
        config.getSeats(),
        players,
        hands,
        config.getMinBuyIn(),
        config.getMaxBuyIn(),
        millis(config.getActionMillis()));
  }

  static Duration millis(int unsigned) {
    return Duration.ofMillis(Integer.toUnsignedLong(unsigned));
  }

  static TableView table(TableState state, Optional<HandView> hand) {
    TableInfo info =
        info(state.getConfig(), state.getStatus(), state.getSeatsCount(), state.getLastHand());
    List<TableView.Seat> seats = state.getSeatsList().stream().map(Views::seat).toList();
    return new TableView(info, seats, state.getYourSeat(), state.getHalted(), hand);
  }

  private static TableView.Seat seat(SeatState seat) {
    return new TableView.Seat(
        seat.getSeat(),
        seat.getPlayer(),
        seat.getStack(),
        named(TableView.Status.UNKNOWN, "PRESENCE_", seat.getPresence()),
        seat.getOwesBlind(),
        seat.getOptions().getWaitForBigBlind(),
        seat.getOptions().getStraddle());
  }

  static TableView with(TableView view, Optional<HandView> hand) {
    return new TableView(view.info(), view.seats(), view.yourSeat(), view.halted(), hand);
  }

  /** The table once a hand has ended and its stacks have moved. */
  static TableView after(TableView view, HandResult result) {
    List<TableView.Seat> seats = new ArrayList<>(view.seats());
    for (HandResult.Player player : result.players()) {
      seats.replaceAll(
          s ->
              s.number() == player.seat() && s.player().equals(player.name())
                  ? new TableView.Seat(
                      s.number(),
                      s.player(),
                      player.stack(),
                      s.status(),
                      s.owesBlind(),
                      s.waitForBigBlind(),
                      s.straddle())
                  : s);
    }
    TableInfo t = view.info();
    TableInfo info =
        new TableInfo(
            t.id(),
            t.rules(),
            t.status(),
            t.seats(),
            t.players(),
            Math.max(t.hands(), result.number()),
            t.minBuyIn(),
            t.maxBuyIn(),
            t.actionTime());
    return new TableView(
        info, List.copyOf(seats), view.yourSeat(), view.halted(), Optional.empty());
  }

  static HandResult result(HandCommit commit, Entry end, long reshuffled, boolean verified) {
    HandClose close = end.getHandClose();
    List<HandResult.Player> players = new ArrayList<>();
    for (DealtSeat seat : commit.getSeatsList()) {
      int index = players.size();
      SeatResult result =
          index < close.getResultsCount()
              ? close.getResults(index)
              : SeatResult.newBuilder().setStack(seat.getStack()).build();
      players.add(
          new HandResult.Player(
              seat.getSeat(),
              seat.getPlayer(),
              result.getStack(),
              result.getWon(),
              cards(result.getSeen()),
              end.getHandVoid().getBlamedSeatsList().contains(seat.getSeat())));
    }
    Optional<HandResult.VoidReason> reason =
        end.hasHandVoid()
            ? Optional.of(
                named(HandResult.VoidReason.UNKNOWN, "VOID_REASON_", end.getHandVoid().getReason()))
            : Optional.empty();
    return new HandResult(
        commit.getHand(),
        List.copyOf(players),
        cards(close.getBoard()),
        cards(close.getSecondBoard()),
        close.getRake(),
        reason,
        verified,
        reshuffled == 0 ? List.of() : faceUp(close, reshuffled));
  }

  private static List<Card> faceUp(HandClose close, long among) {
    return Stream.concat(
            Stream.of(close.getBoard(), close.getSecondBoard()),
            close.getResultsList().stream().map(SeatResult::getSeen))
        .flatMap(packed -> cards(packed).stream())
        .filter(card -> (among >>> card.code() & 1) != 0)
        .distinct()
        .toList();
  }

  private static List<Card> cards(ByteString packed) {
    return Card.known(Cards.unpack(packed));
  }

  static SeatOptions options(boolean waitForBigBlind, boolean straddle) {
    return SeatOptions.newBuilder()
        .setWaitForBigBlind(waitForBigBlind)
        .setStraddle(straddle)
        .build();
  }
}
