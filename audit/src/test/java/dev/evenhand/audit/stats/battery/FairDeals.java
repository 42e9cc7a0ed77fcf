package dev.evenhand.audit.stats.battery;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A sound shuffler for decks of any size. */
public final class FairDeals {
  private FairDeals() {}

  public static int[] deal(SplittableRandom random, int n, int k) {
    int[] deck = new int[n];
    Arrays.setAll(deck, i -> i);
    for (int i = 0; i < k; i++) {
      int j = random.nextInt(i, n);
      int card = deck[j];
      deck[j] = deck[i];
      deck[i] = card;
    }
    return Arrays.copyOf(deck, k);
  }

  static DealSample emptySample(int n) {
    return new DealSample(IntStream.range(0, n).mapToObj(Integer::toString).toList());
  }

  /** Tests fair deals whose lengths are picked at random from those given. */
  static Section test(SplittableRandom random, int deals, int n, int... lengths) {
    DealSample sample = emptySample(n);
    for (int i = 0; i < deals; i++) {
      sample.add(deal(random, n, lengths[random.nextInt(lengths.length)]));
    }
    return sample.test(Stage.CARDS);
  }
}
