package dev.evenhand.server.entropy;

import dev.evenhand.proto.ShuffleReveal;
import java.util.List;

/** One hand's shuffles. Not a record, so that no {@code toString} can show the cards. */
public final class Drawn {
  private final List<ShuffleReveal> shuffles;
  private final long alarmsBefore;

  Drawn(List<ShuffleReveal> shuffles, long alarmsBefore) {
    this.shuffles = shuffles;
    this.alarmsBefore = alarmsBefore;
  }

  /** Returns each shuffle's drawn indexes and raw evidence, which are confidential. */
  public List<ShuffleReveal> shuffles() {
    return shuffles;
  }

  long alarmsBefore() {
    return alarmsBefore;
  }
}
