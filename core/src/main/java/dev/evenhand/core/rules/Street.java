package dev.evenhand.core.rules;

/**
 * What is dealt before one betting round.
 *
 * @param hole cards to each live player
 * @param board cards that everyone shares
 * @param draw whether each live player may replace cards
 * @param bigBet whether fixed limit uses the big bet in the round
 */
public record Street(int hole, int board, boolean draw, boolean bigBet) {
  static Street toPlayers(int cards) {
    return new Street(cards, 0, false, false);
  }

  static Street toBoard(int cards) {
    return new Street(0, cards, false, false);
  }

  static Street replacements() {
    return new Street(0, 0, true, false);
  }

  Street atBigBet() {
    return new Street(hole, board, draw, true);
  }
}
