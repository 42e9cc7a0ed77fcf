import { equal } from './bytes.js';
import { identityOf, sameList, valuesOf } from './hand.js';
import { Positions, RESHUFFLED } from './positions.js';
import { demand } from './violation.js';

/** @param {pb.WireCard} card */
const placeOf = (card) => (card.reshuffled ? RESHUFFLED : card.position);

/** @param {unknown} holds @param {string} what @returns {asserts holds} */
function asWatched(holds, what) {
  demand(
    holds,
    'RESULT_DIFFERS',
    `The signed result differs from the hand as it was played: ${what}.`,
  );
}

/**
 * Checks each event of a hand before the Hand is given it, and then the hand's end. It knows the
 * deal, and counts chips; it knows neither the betting rules nor which hand wins.
 */
export class HandCheck {
  /** How many cards came from a spare shuffle, and so are left to the audit. */
  reshuffled = 0;
  #hand;
  #positions;
  #codec;
  /** @type {number[]} */
  #justDiscarded = [];

  /**
   * @param {import('./hand.js').Hand} hand
   * @param {import('./deck-check.js').DeckCheck} deck
   * @param {import('./codec.js').Codec} codec
   */
  constructor(hand, deck, codec) {
    this.#hand = hand;
    this.deck = deck;
    this.#codec = codec;
    this.#positions = new Positions(hand.commit, hand.game);
  }

  /** @param {pb.HandEvent} event */
  async event({ seeds, dealt, acted, shown }) {
    demand(
      Boolean(seeds) === (this.#hand.events.length === 0),
      'WRONG_SEED',
      'The seeds must be shown once, before anything else.',
    );
    if (seeds) await this.deck.cut(seeds.seeds);
    else if (dealt) await this.#dealt(dealt);
    else if (acted) this.#acted(acted);
    else if (shown) await this.#shown(shown);
  }

  /** @param {pb.HandClose} close */
  close(close) {
    const hand = this.#hand;
    asWatched(this.deck.seeds && sameList(close.seeds, this.deck.seeds), 'the seeds');
    asWatched(
      close.actions.length === hand.actions.length &&
        close.actions.every((action, i) => this.#codec.same('Action', action, hand.actions[i])),
      'the actions',
    );
    asWatched(equal(close.board, valuesOf(hand.board)), 'the board');
    const { seats } = hand.commit;
    asWatched(
      equal(
        close.results.map(({ seat }) => seat),
        seats.map(({ seat }) => seat),
      ),
      'the seats',
    );
    const before = seats.reduce((sum, { stack }) => sum + stack, 0n);
    const after = close.results.reduce((sum, { stack }) => sum + stack, close.rake);
    asWatched(before === after && close.rake >= 0n, 'chips appeared or vanished');
    asWatched(equal(close.secondBoard, valuesOf(hand.boards[1] ?? [])), 'the second board');
    for (const { seat, stack, won, seen } of close.results) {
      const player = hand.player(seat);
      asWatched(won >= 0n && stack === player.stack + won, `the stack of seat ${seat}`);
      asWatched(
        equal(seen, valuesOf(player.cards.filter(({ faceUp }) => faceUp))),
        `the cards of seat ${seat}`,
      );
    }
  }

  /**
   * @param {pb.HandVoid} entry
   * @param {boolean} answered whether the house acknowledged this client's seed
   */
  async void({ seeds, blamedSeats, reason }, answered) {
    for (const { seat, seed } of seeds) await this.deck.checkSeed(seat, seed);
    demand(
      !answered || !blamedSeats.includes(this.#hand.seat),
      'FALSE_BLAME',
      'The house blames you for a missing seed, though it took your seed.',
    );
    demand(
      !this.deck.seeds || (reason !== 'SEED_LATE' && reason !== 'SEED_WRONG'),
      'FALSE_BLAME',
      'The house voided the hand for want of a seed, after it had shown them all.',
    );
  }

  /** @param {pb.CardsDealt} dealt */
  async #dealt({ seat, cards, secondBoard }) {
    const due = seat ? this.#positions.toPlayer(seat) : this.#positions.toBoard(secondBoard);
    const to = seat ? `seat ${seat}` : 'the board';
    demand(
      cards.length === due.length,
      'WRONG_POSITION',
      `${due.length} cards were due to ${to}, not ${cards.length}.`,
    );
    for (const [i, { position, faceUp }] of due.entries()) {
      const card = cards[i];
      const place = position === RESHUFFLED ? 'a spare shuffle' : `position ${position}`;
      demand(
        placeOf(card) === position,
        'WRONG_POSITION',
        `A card for ${to} had to come from ${place}, and did not.`,
      );
      const visible = faceUp || seat === this.#hand.seat;
      demand(
        card.faceUp === faceUp && (card.card !== undefined) === visible,
        'WRONG_OPENING',
        `A card for ${to} was dealt the wrong way up.`,
      );
    }
    await this.#open(
      cards.filter(({ card }) => card !== undefined),
      0,
      seat === this.#hand.seat ? this.#justDiscarded : [],
    );
  }

  /** @param {pb.Acted} acted */
  #acted({ action, discards }) {
    this.#positions.act(action);
    if (action.kind === 'DRAW' && action.seat === this.#hand.seat) {
      this.#justDiscarded = valuesOf(this.#hand.player(action.seat).cards).filter((card) =>
        discards.includes(card),
      );
      demand(
        this.#justDiscarded.length === discards.length && BigInt(discards.length) === action.amount,
        'FORGED_ACTION',
        'The house discarded cards that you did not hold.',
      );
    }
  }

  /** @param {pb.CardsShown} shown */
  async #shown({ seat, cards }) {
    const held = this.#hand.player(seat).cards;
    const same = held.every(
      (card, i) =>
        card.card === undefined || (cards[i] && identityOf(card) === identityOf(cards[i])),
    );
    demand(
      same &&
        cards.every(({ faceUp }) => faceUp) &&
        this.#positions.canHold(seat, cards.map(placeOf)),
      'WRONG_POSITION',
      `Seat ${seat} showed cards that were not dealt to it.`,
    );
    await this.#open(cards, seat, []);
  }

  /**
   * @param {pb.WireCard[]} cards
   * @param {number} shownBy the seat whose own cards these already are, or 0 for new cards
   * @param {number[]} discarded cards that may not come straight back
   */
  async #open(cards, shownBy, discarded) {
    const holders = [...this.#hand.players.values()].filter((p) => p.live && p.seat !== shownBy);
    const taken = [...discarded, ...holders.flatMap((player) => valuesOf(player.cards))];
    for (const wire of cards) {
      const card = wire.card ?? -1;
      if (wire.reshuffled) {
        demand(card >= 0 && card < 52, 'WRONG_OPENING', 'A reshuffled card is not in the deck.');
        if (shownBy === 0 || shownBy !== this.#hand.seat) this.reshuffled++;
      } else {
        await this.deck.open(wire);
      }
      demand(!taken.includes(card), 'DUPLICATE_CARD', 'The same card is in two places at once.');
      taken.push(card);
    }
  }
}
