package dev.evenhand.client;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The places that one player's cards were dealt from, to hold a showdown to. Nobody else sees which
 * cards a player throws away, but everybody sees how many.
 */
final class Holding {
  /** Stands for the position of a card from a spare shuffle. */
  static final int RESHUFFLED = -1;

  /** A draw threw away {@code thrown} cards in all, out of the first {@code dealt}. */
  private record Thinning(int dealt, int thrown) {}

  private final List<Integer> positions = new ArrayList<>();
  private final List<Thinning> draws = new ArrayList<>(0);

  void dealt(int position) {
    positions.add(position);
  }

  void discarded(int count) {
    draws.add(
        new Thinning(
            positions.size(), count + (draws.isEmpty() ? 0 : draws.get(draws.size() - 1).thrown)));
  }

  /** Whether a player can hold the cards at these positions, given in the order dealt. */
  boolean canShow(int[] shown) {
    // Matching from the end puts each reshuffled card as late as it can be, which suits the draws.
    int[] indexes = new int[shown.length];
    int index = positions.size();
    for (int i = shown.length - 1; i >= 0; i--) {
      index = positions.subList(0, index).lastIndexOf(shown[i]);
      if (index < 0) {
        return false;
      }
      indexes[i] = index;
    }
    return draws.stream()
        .allMatch(
            draw ->
                Arrays.stream(indexes).filter(kept -> kept < draw.dealt).count()
                    <= draw.dealt - draw.thrown);
  }
}
