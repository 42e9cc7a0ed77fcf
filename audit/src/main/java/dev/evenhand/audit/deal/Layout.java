package dev.evenhand.audit.deal;

import dev.evenhand.proto.Rules;

/**
 * How many cards a hand may need.
 *
 * @param n the cards in the deck
 * @param hole the most cards that a player holds
 * @param board the positions kept for the board, and for a second run if the table allows one
 * @param draws how often each player may replace cards
 */
public record Layout(int n, int players, int hole, int board, int draws) {
  /** For a known game, and a number of players that it allows. */
  public static Layout of(Rules rules, int players) {
    int board = rules.getRunItTwice() ? 10 : 5;
    return switch (rules.getGame()) {
      case GAME_HOLDEM -> new Layout(52, players, 2, board, 0);
      case GAME_SHORT_DECK -> new Layout(36, players, 2, board, 0);
      case GAME_OMAHA, GAME_OMAHA_HI_LO -> new Layout(52, players, 4, board, 0);
      case GAME_FIVE_CARD_OMAHA, GAME_FIVE_CARD_OMAHA_HI_LO -> new Layout(52, players, 5, board, 0);
      case GAME_STUD, GAME_STUD_HI_LO, GAME_RAZZ -> new Layout(52, players, 7, 0, 0);
      case GAME_SINGLE_DRAW -> new Layout(52, players, 5, 0, 1);
      case GAME_TRIPLE_DRAW -> new Layout(52, players, 5, 0, 3);
      case GAME_BADUGI -> new Layout(52, players, 4, 0, 3);
      case GAME_UNSPECIFIED, UNRECOGNIZED -> throw new IllegalArgumentException("unknown game");
    };
  }

  /** The cards to draw in shuffle s: the most that the hand could use, or all for a spare. */
  public int k(int s) {
    return s > 0 ? n : Math.min(n, players * hole * (1 + draws) + board);
  }

  /** Shuffle 0, and the spares that are used if nobody folds and all replace every card. */
  public int shuffles() {
    int shuffles = 1;
    int stub = n - players * hole;
    for (int turn = 0; turn < players * draws; turn++) {
      if (stub < hole) {
        shuffles++;
        stub = n - players * hole;
      }
      stub -= hole;
    }
    return shuffles;
  }
}
