// The twelve games, as far as a client needs to know them.

/**
 * @typedef {object} Game
 * @property {string} title
 * @property {'holdem' | 'omaha' | 'stud' | 'draw'} family
 * @property {number} deck how many cards: the highest ones
 * @property {number} hole the most cards that a player holds
 * @property {number} board
 * @property {number} draws
 * @property {Ranking[]} rankings
 */
/** @typedef {'high' | 'short' | 'razz' | 'eight' | 'deuce' | 'badugi'} Ranking */

/** @type {(title: string, family: Game['family'], hole: number, rankings: Ranking[], more?: Partial<Game>) => Game} */
const game = (title, family, hole, rankings, more) => {
  const board = family === 'holdem' || family === 'omaha' ? 5 : 0;
  return { title, family, deck: 52, hole, board, draws: 0, rankings, ...more };
};

/** @type {Partial<Record<pb.Rules['game'], Game>>} */
export const GAMES = {
  HOLDEM: game('hold’em', 'holdem', 2, ['high']),
  SHORT_DECK: game('short-deck hold’em', 'holdem', 2, ['short'], { deck: 36 }),
  OMAHA: game('Omaha', 'omaha', 4, ['high']),
  OMAHA_HI_LO: game('Omaha hi-lo', 'omaha', 4, ['high', 'eight']),
  FIVE_CARD_OMAHA: game('five-card Omaha', 'omaha', 5, ['high']),
  FIVE_CARD_OMAHA_HI_LO: game('five-card Omaha hi-lo', 'omaha', 5, ['high', 'eight']),
  STUD: game('seven-card stud', 'stud', 7, ['high']),
  STUD_HI_LO: game('seven-card stud hi-lo', 'stud', 7, ['high', 'eight']),
  RAZZ: game('razz', 'stud', 7, ['razz']),
  SINGLE_DRAW: game('2-7 single draw', 'draw', 5, ['deuce'], { draws: 1 }),
  TRIPLE_DRAW: game('2-7 triple draw', 'draw', 5, ['deuce'], { draws: 3 }),
  BADUGI: game('badugi', 'draw', 4, ['badugi'], { draws: 3 }),
};

/** @param {pb.Rules} rules */
export function gameOf(rules) {
  const known = GAMES[rules.game];
  if (!known) throw new Error(`the game ${rules.game} is unknown to this client`);
  return known;
}

/** The `k` of shuffle 0: the most cards that a hand could use. @param {pb.Rules} rules @param {number} players */
export function cardsToDraw(rules, players) {
  const { deck, hole, board, draws } = gameOf(rules);
  return Math.min(deck, players * hole * (1 + draws) + board * (rules.runItTwice ? 2 : 1));
}

/** How many spare shuffles a draw game needs at worst. @param {pb.Rules} rules @param {number} players */
export function spares(rules, players) {
  const { deck, hole, draws } = gameOf(rules);
  return draws && Math.floor((players * draws - 1) / (Math.floor(deck / hole) - players));
}
