// Times two npm rankers on a file of seven-card hands, one byte a card, and prints a line for each:
// its name and its best rate. Cards are turned into each one's own codes before the clock starts.
'use strict';

const fs = require('node:fs');
/** @type {{evaluateCardCodes(codes: number[]): number}} */
// @ts-expect-error Only the benchmark installs it, in a scratch directory.
const phe = require('phe');
/** @type {{evalHand(codes: number[]): {value: number}, evalCard(state: number): number}} */
// @ts-expect-error Likewise.
const pokerEvaluator = require('poker-evaluator');

const cards = fs.readFileSync(process.argv[2]);
const count = cards.length / 7;

/**
 * @param {string} name
 * @param {(card: number) => number} encode
 * @param {(hand: number[]) => number} rank
 */
function time(name, encode, rank) {
  const hands = Array.from({ length: count }, (_, i) =>
    Array.from(cards.subarray(7 * i, 7 * i + 7), encode),
  );
  let best = 0;
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    let sum = 0;
    for (const hand of hands) sum += rank(hand);
    best = Math.max(best, (1000 * count) / (performance.now() - start));
    if (!(sum > 0)) throw new Error(`${name} ranked nothing`);
  }
  console.log(name, best);
}

time('phe', (card) => card, phe.evaluateCardCodes);
time('poker_evaluator', (card) => card + 1, (hand) => pokerEvaluator.evalHand(hand).value);
// Its table alone, without the checks and the result object of its public call.
time('poker_evaluator_table', (card) => card + 1, (hand) => {
  let state = 53;
  for (let i = 0; i < 7; i++) state = pokerEvaluator.evalCard(state + hand[i]);
  return state;
});
