package dev.evenhand.audit.stats.battery;

/** A step on the way from noise to cards. Each is tested apart, as a later one can mask a flaw. */
public enum Stage {
  RAW_BITS("raw bits", "bytes"),
  DRAW("draw", "deals"),
  CARDS("cards", "deals");

  private final String label;
  private final String unit;

  Stage(String label, String unit) {
    this.label = label;
    this.unit = unit;
  }

  public String label() {
    return label;
  }

  /** What a sample of this stage is counted in. */
  String unit() {
    return unit;
  }
}
