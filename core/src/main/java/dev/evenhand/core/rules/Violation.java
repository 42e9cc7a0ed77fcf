package dev.evenhand.core.rules;

/**
 * A rule that something breaks.
 *
 * @param rule a short, fixed name such as {@code minimum-raise}
 */
public record Violation(String rule, String expected, String found) {
  public static Violation of(String rule, Object expected, Object found) {
    return new Violation(rule, String.valueOf(expected), String.valueOf(found));
  }

  @Override
  public String toString() {
    return rule + ": expected " + expected + ", found " + found;
  }
}
