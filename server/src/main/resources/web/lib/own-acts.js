import { equal } from './bytes.js';
import { demand } from './violation.js';

/** @typedef {Pick<pb.Draft<pb.Act>, 'kind' | 'amount' | 'discards'> & {turn: number}} Act */

/** Beside the bring-in, all that the house may choose for a player. None has an amount. */
const PASSIVE = ['CHECK', 'FOLD', 'DRAW', 'SHOW', 'RUN_ONCE'];

/** Holds a player's actions in one hand against what this client sent. */
export class OwnActs {
  /** @type {Act[]} */
  #sent = [];
  /** @type {Map<number, Act>} by turn */
  #accepted = new Map();
  #hand;

  /** @param {import('./hand.js').Hand} hand */
  constructor(hand) {
    this.#hand = hand;
  }

  /** @param {Act} act */
  sent(act) {
    this.#sent.push(act);
  }

  /** The house has answered with Done, before or after it told of that turn. @param {Act} act */
  accepted(act) {
    this.#accepted.set(act.turn, act);
    const told = this.#hand.events.flatMap(({ acted }) => acted ?? [])[act.turn];
    if (told) this.#checkAccepted(act.turn, told);
  }

  /**
   * Checks the hand's next action.
   * @param {pb.Acted} acted
   * @param {boolean} retold after a Join or fetched, when it may have come from another page or device
   */
  check(acted, retold) {
    const turn = this.#hand.actions.length;
    const { seat, kind, amount, chooser } = acted.action;
    this.#checkAccepted(turn, acted);
    if (seat !== this.#hand.seat) return;
    demand(
      chooser === 'PLAYER'
        ? retold || this.#sent.some((act) => act.turn === turn && matches(act, acted))
        : kind === 'BRING_IN' || (PASSIVE.includes(kind) && !amount),
      'FORGED_ACTION',
      'The house played an action for you that you did not choose.',
    );
  }

  /** @param {number} turn @param {pb.Acted} acted */
  #checkAccepted(turn, acted) {
    const act = this.#accepted.get(turn);
    demand(
      !act || (acted.action.seat === this.#hand.seat && matches(act, acted)),
      'FORGED_ACTION',
      'The house played something other than the action that it took from you.',
    );
  }
}

/** @param {Act} act @param {pb.Acted} acted */
const matches = (act, { action, discards }) =>
  action.kind === act.kind &&
  (act.kind !== 'RAISE' || action.amount === act.amount) &&
  (act.kind !== 'DRAW' || equal(discards.toSorted(), act.discards?.toSorted() ?? []));
