package dev.evenhand.server.store;

/** Where an entry is in the room, as one number: its shard, then its index in that shard's log. */
final class Place {
  /** Stands for no entry. */
  static final long NONE = 0;

  private static final int INDEX_BITS = 48;

  private Place() {}

  static long of(int shard, long index) {
    return ((long) shard << INDEX_BITS) + index;
  }

  static long index(long place) {
    return place & ((1L << INDEX_BITS) - 1);
  }

  static String name(long place) {
    return "entry " + index(place) + " of shard " + (place >> INDEX_BITS);
  }
}
