package dev.evenhand.audit.stats.battery;

import java.util.List;
import java.util.Locale;

/**
 * The outcomes for one sample.
 *
 * @param subject the deck, or the name of the source as the log spells it
 * @param size in the stage's unit
 */
public record Section(Stage stage, String subject, long size, List<Outcome> outcomes) {
  /** Returns a title such as "draw: 52-card deck, 1,000 deals". */
  public String title() {
    return String.format(Locale.ROOT, "%s: %s, %,d %s", stage.label(), subject, size, stage.unit());
  }
}
