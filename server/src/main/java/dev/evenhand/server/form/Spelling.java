package dev.evenhand.server.form;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Guesses which known name a mistyped one was meant to be. */
public final class Spelling {
  private static final int MAX_CHARS = 80;

  private Spelling() {}

  /** Returns "did you mean X?", or, if nothing is close, {@code otherwise}. */
  public static String suggest(String typed, Collection<String> known, String otherwise) {
    if (typed.length() > MAX_CHARS) {
      return otherwise;
    }
    String plain = plain(typed);
    String last = plain(typed.substring(typed.lastIndexOf('.') + 1));
    Comparator<String> nearest = Comparator.comparingInt(name -> distance(plain, plain(name)));
    return known.stream()
        .filter(name -> distance(plain, plain(name)) <= 2)
        .min(nearest)
        .or(() -> known.stream().filter(name -> plain(name).endsWith("_" + last)).min(nearest))
        .or(() -> known.stream().filter(name -> plain(name).contains(last)).min(nearest))
        .or(
            () ->
                known.stream()
                    .filter(name -> distance(plain, plain(name)) <= plain.length() / 3)
                    .min(nearest))
        .map(name -> "did you mean " + name + "?")
        .orElse(otherwise);
  }

  private static String plain(String name) {
    return name.replaceFirst("^EVENHAND_", "")
        .replaceAll("[^A-Za-z0-9]", "_")
        .toLowerCase(Locale.ROOT);
  }

  private static int distance(String one, String other) {
    return LevenshteinDistance.getDefaultInstance().apply(one, other);
  }
}
