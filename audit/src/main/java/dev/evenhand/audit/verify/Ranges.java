package dev.evenhand.audit.verify;

import java.util.Arrays;
import java.util.List;

/**
 * A set of offsets, held as ranges that neither touch nor overlap. An end is exclusive. A stream is
 * used nearly in order, so a new range is close to the last and little has to move.
 */
final class Ranges {
  /** Each start and its end, ascending. */
  private long[] bounds = new long[16];

  private int length;

  /** Reads what {@link #save} returned. */
  Ranges(List<Long> saved) {
    for (int i = 0; i + 1 < saved.size(); i += 2) {
      add(saved.get(i), saved.get(i + 1));
    }
  }

  boolean overlaps(long start, long end) {
    int passed = boundsUpTo(start);
    return start < end && (passed % 2 == 1 || (passed < length && bounds[passed] < end));
  }

  void add(long start, long end) {
    if (start >= end) {
      return;
    }
    // The bounds from `from` to `to` fall within the new range. An odd place is inside an old one.
    int from = boundsUpTo(start - 1);
    int to = boundsUpTo(end);
    int next = from + (1 - from % 2) + (1 - to % 2);
    if (length + 2 > bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    System.arraycopy(bounds, to, bounds, next, length - to);
    length += next - to;
    if (from % 2 == 0) {
      bounds[from] = start;
    }
    if (to % 2 == 0) {
      bounds[next - 1] = end;
    }
  }

  /** How many offsets between the lowest and the highest are not in the set. */
  long missing() {
    long missing = 0;
    for (int start = 2; start < length; start += 2) {
      missing += bounds[start] - bounds[start - 1];
    }
    return missing;
  }

  List<Long> save() {
    return Arrays.stream(bounds, 0, length).boxed().toList();
  }

  private int boundsUpTo(long offset) {
    int found = Arrays.binarySearch(bounds, 0, length, offset);
    return found < 0 ? -found - 1 : found + 1;
  }
}
