package dev.evenhand.client;

import static dev.evenhand.client.Violation.Kind.ILLEGAL_PLAY;
import static dev.evenhand.client.Violation.Kind.RESULT_DIFFERS;
import static dev.evenhand.client.Violation.Kind.WRONG_OPENING;
import static dev.evenhand.client.Violation.Kind.WRONG_POSITION;

import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.rules.Hand;
import dev.evenhand.core.rules.IllegalPlayException;
import dev.evenhand.core.rules.Options;
import dev.evenhand.core.rules.Positions;
import dev.evenhand.core.rules.Step;
import dev.evenhand.proto.Acted;
import dev.evenhand.proto.Action;
import dev.evenhand.proto.ActionKind;
import dev.evenhand.proto.CardsDealt;
import dev.evenhand.proto.CardsShown;
import dev.evenhand.proto.Chooser;
import dev.evenhand.proto.HandEvent;
import dev.evenhand.proto.HandUpdate;
import dev.evenhand.proto.Posted;
import dev.evenhand.proto.RoundEnded;
import dev.evenhand.proto.Turn;
import dev.evenhand.proto.WireCard;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs the rules alongside a hand, and passes on each live event once it has been checked. */
final class Play {
  private static final int MAX_UNKNOWN_EVENTS = 10_000;

  private final Follower follower;
  private final HandFile file;
  private final Deal deal;
  private final Hand hand;
  private final Positions positions;
  private final List<Holding> holdings;
  private final List<HandEvent> events = new ArrayList<>();
  private long leftToAudit;
  private int announcedTurn = -1;
  private int postedPlayers;
  private int unknownEvents;
  private boolean live = true;

  Play(Follower follower, HandFile file, Deal deal) {
    this.follower = follower;
    this.file = file;
    this.deal = deal;
    hand = new Hand(deal.setup);
    positions = new Positions(hand);
    holdings = Stream.generate(Holding::new).limit(deal.commit.getSeatsCount()).toList();
  }

  Hand hand() {
    return hand;
  }

  /** The set of reshuffled cards that this client has been shown. */
  long leftToAudit() {
    return leftToAudit;
  }

  /** Returns whether the update moved the hand on, which an event of an unknown kind does not. */
  boolean update(HandUpdate update) throws Breach {
    int known = events.size();
    int steps = known - unknownEvents;
    int number = update.getFirstEvent();
    Breach.unless(
        number >= 0 && number <= known, ILLEGAL_PLAY, "the house skipped part of the hand");
    for (HandEvent event : update.getEventsList()) {
      if (number < known) {
        Breach.unless(
            withoutUnknownKind(event).equals(events.get(number)),
            RESULT_DIFFERS,
            "the house retold the hand differently");
      } else {
        apply(event);
        events.add(withoutUnknownKind(event));
      }
      number++;
    }
    HandView view = view(update.getTurn());
    follower.show(table -> Views.with(table, Optional.of(view)));
    Decision turn = view.turn().orElse(null);
    if (turn != null && turn.seat() == file.seat && turn.number() > announcedTurn) {
      announcedTurn = turn.number();
      follower.emit(new Event.YourTurn(follower.table, turn, follower.view()));
    }
    return events.size() - unknownEvents > steps;
  }

  /**
   * Checks the events that this client missed, given all those of a hand that has ended. The
   * application is told only the result.
   */
  void catchUp(List<HandEvent> retold) throws Breach {
    live = false;
    List<HandEvent> missed =
        retold.stream()
            .filter(event -> event.getKindCase() != HandEvent.KindCase.KIND_NOT_SET)
            .skip(events.size() - unknownEvents)
            .toList();
    for (HandEvent event : missed) {
      apply(event);
      events.add(event);
    }
  }

  private void emit(Event event) {
    if (live) {
      follower.emit(event);
    }
  }

  /** Only the place of an event that is newer than this SDK is kept, and not its content. */
  private static HandEvent withoutUnknownKind(HandEvent event) {
    return event.getKindCase() == HandEvent.KindCase.KIND_NOT_SET
        ? HandEvent.getDefaultInstance()
        : event;
  }

  private void apply(HandEvent event) throws Breach {
    Breach.unless(
        event.hasSeeds() == events.isEmpty(), ILLEGAL_PLAY, "the seeds must come first, and once");
    try {
      switch (event.getKindCase()) {
        case SEEDS -> {
          deal.cut(event.getSeeds().getSeedsList());
          emit(new Event.DeckCut(follower.table, deal.seeds().size(), file.seed != null));
        }
        case POSTED -> posted(event.getPosted());
        case DEALT -> dealt(event.getDealt());
        case ACTED -> acted(event.getActed());
        case SHOWN -> shown(event.getShown());
        case ROUND_ENDED -> roundEnded(event.getRoundEnded());
        default ->
            Breach.unless(
                ++unknownEvents <= MAX_UNKNOWN_EVENTS,
                ILLEGAL_PLAY,
                "the hand has over 10,000 events of no known kind");
      }
    } catch (IllegalPlayException illegal) {
      throw Breach.of(illegal);
    }
  }

  private void posted(Posted posted) throws Breach {
    int player = deal.setup.playerAt(posted.getSeat());
    Breach.unless(
        player >= 0
            && (postedPlayers >> player & 1) == 0
            && file.moves.watched.isEmpty()
            && posted.getBlind() == hand.bet(player)
            && posted.getAnte()
                == deal.setup.players().get(player).stack() - hand.stack(player) - hand.bet(player),
        ILLEGAL_PLAY,
        "a forced bet is not what the rules ask");
    postedPlayers |= 1 << player;
    emit(new Event.Posted(follower.table, posted.getSeat(), posted.getAnte(), posted.getBlind()));
  }

  private void dealt(CardsDealt dealt) throws Breach {
    int[] cards;
    if (hand.step() instanceof Step.DealHole due
        && dealt.getSeat() == deal.setup.seatOf(due.player())
        && dealt.getCardsCount() == due.count()
        && !dealt.getSecondBoard()) {
      cards = check(dealt, positions.of(due), due.player());
      hand.dealHole(due.player(), cards);
    } else if (hand.step() instanceof Step.DealBoard due
        && dealt.getSeat() == 0
        && dealt.getCardsCount() == due.count()
        && dealt.getSecondBoard() == due.secondBoard()) {
      cards = check(dealt, positions.of(due), -1);
      hand.dealBoard(cards);
    } else {
      throw new Breach(ILLEGAL_PLAY, "the house dealt cards that were not due");
    }
    List<Card> known = Card.known(cards);
    emit(
        new Event.CardsDealt(
            follower.table,
            dealt.getSeat(),
            known,
            cards.length - known.size(),
            dealt.getSecondBoard(),
            positions.shuffle() > 0));
  }

  /** Checks cards for a player, or for the board if that is -1. Hidden ones come back unknown. */
  private int[] check(CardsDealt dealt, int[] due, int player) throws Breach {
    boolean spare = positions.shuffle() > 0;
    int held = player < 0 ? 0 : hand.hole(player).length;
    int[] cards = new int[due.length];
    for (int i = 0; i < due.length; i++) {
      WireCard card = dealt.getCards(i);
      int position = spare ? Holding.RESHUFFLED : due[i];
      if (position(card) != position) {
        throw new Breach(
            WRONG_POSITION,
            "a card came from " + place(position(card)) + ", not " + place(position));
      }
      boolean visible =
          player < 0 || dealt.getSeat() == file.seat || deal.setup.variant().isFaceUp(held + i);
      cards[i] = visible ? open(card) : Cards.UNKNOWN;
      if (player >= 0) {
        holdings.get(player).dealt(position);
      }
    }
    return cards;
  }

  private static int position(WireCard card) {
    return card.getReshuffled()
        ? Holding.RESHUFFLED
        : card.getPosition() < 0 ? Integer.MAX_VALUE : card.getPosition();
  }

  private static String place(int position) {
    return position == Holding.RESHUFFLED ? "a reshuffle" : "position " + position;
  }

  private int open(WireCard card) throws Breach {
    if (!card.getReshuffled()) {
      return deal.open(card);
    }
    Breach.unless(
        card.hasCard() && Cards.isCard(card.getCard()),
        WRONG_OPENING,
        "a reshuffled card is not a card");
    leftToAudit |= 1L << card.getCard();
    return card.getCard();
  }

  private void acted(Acted acted) throws Breach {
    Action action = acted.getAction();
    boolean own = action.getSeat() == file.seat;
    Replay.act(hand, action, own ? Cards.unpack(acted.getDiscards()) : null);
    if (action.getKind() == ActionKind.ACTION_KIND_DRAW) {
      holdings.get(deal.setup.playerAt(action.getSeat())).discarded((int) action.getAmount());
    }
    follower.check(file, () -> file.moves.watch(action, file.seat, acted.getDiscards(), live));
    emit(
        new Event.Acted(
            follower.table,
            action.getSeat(),
            Views.kind(action.getKind()),
            action.getAmount(),
            action.getChooser() != Chooser.CHOOSER_PLAYER));
  }

  private void shown(CardsShown shown) throws Breach {
    int player = deal.setup.playerAt(shown.getSeat());
    Breach.unless(
        hand.step().equals(new Step.Expose(player)), ILLEGAL_PLAY, "cards were shown out of turn");
    int[] places = shown.getCardsList().stream().mapToInt(Play::position).toArray();
    Breach.unless(
        holdings.get(player).canShow(places),
        WRONG_POSITION,
        "a player showed cards from positions that the player cannot hold");
    int[] cards = new int[places.length];
    for (int i = 0; i < cards.length; i++) {
      cards[i] = open(shown.getCards(i));
    }
    hand.expose(player, cards);
    emit(new Event.CardsShown(follower.table, shown.getSeat(), Card.known(cards)));
  }

  private void roundEnded(RoundEnded ended) throws Breach {
    Breach.unless(
        hand.step() instanceof Step.EndRound due
            && due.returned() == ended.getReturned()
            && ended.getReturnedSeat()
                == (due.returned() > 0 ? deal.setup.seatOf(due.returnedTo()) : 0),
        ILLEGAL_PLAY,
        "a betting round did not end as the rules say");
    hand.endRound();
    emit(new Event.RoundEnded(follower.table, ended.getReturnedSeat(), ended.getReturned()));
  }

  /** The hand as it stands. Only the clock is taken from the server's turn. */
  HandView view(Turn clock) {
    List<HandView.Player> players = new ArrayList<>(holdings.size());
    List<Card> unchecked = List.of();
    for (int player = 0; player < holdings.size(); player++) {
      int seat = deal.setup.seatOf(player);
      int[] hole = hand.hole(player);
      List<Card> known = Card.known(hole);
      players.add(
          new HandView.Player(
              seat,
              deal.seat(seat).getPlayer(),
              hand.stack(player),
              hand.bet(player),
              hand.isLive(player),
              known,
              hole.length - known.size()));
    }
    if (leftToAudit != 0) {
      unchecked =
          players.stream()
              .flatMap(player -> player.cards().stream())
              .filter(card -> (leftToAudit >>> card.code() & 1) != 0)
              .toList();
    }
    return new HandView(
        file.number,
        deal.commit.getButton(),
        hand.street(),
        hand.pot(),
        Collections.unmodifiableList(players),
        Card.known(hand.board()),
        Card.known(hand.secondBoard()),
        unchecked,
        file.seed != null,
        decision(clock));
  }

  private Optional<Decision> decision(Turn clock) {
    if (!(hand.step() instanceof Step.Decide due)) {
      return Optional.empty();
    }
    Options options = due.options();
    return Optional.of(
        new Decision(
            file.number,
            file.moves.watched.size(),
            deal.setup.seatOf(due.player()),
            options.allowed().stream().map(Views::kind).toList(),
            options.call(),
            options.minRaise(),
            options.maxRaise(),
            Views.millis(clock.getClockMillis()),
            Views.millis(clock.getTimeBankMillis())));
  }
}
