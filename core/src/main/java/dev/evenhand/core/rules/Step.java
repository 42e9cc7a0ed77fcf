package dev.evenhand.core.rules;

/** What a {@link Hand} is waiting for. Players are numbered as in its {@link Setup}. */
public sealed interface Step {
  /** Call {@link Hand#dealHole}. */
  record DealHole(int player, int count) implements Step {}

  /** Call {@link Hand#dealBoard}. */
  record DealBoard(int count, boolean secondBoard) implements Step {}

  /** Call {@link Hand#act}. */
  record Decide(int player, Options options) implements Step {}

  /** Call {@link Hand#endRound}, which gives back the part of a bet that nobody called, if any. */
  record EndRound(int returnedTo, long returned) implements Step {}

  /** Call {@link Hand#expose} with all of the player's cards. */
  record Expose(int player) implements Step {}

  /** Nothing: the pots are paid. */
  record Over(Outcome outcome) implements Step {}
}
