package dev.evenhand.core.log;

import java.util.ArrayList;
import java.util.List;

/** A tree that keeps every node, for a log that fits in memory. For one thread at a time. */
public final class MemoryTree implements Tree {
  private final Frontier frontier = new Frontier();
  private final List<List<byte[]>> levels = new ArrayList<>();

  /** Adds a leaf. The array is kept, so it must not change. */
  public void append(byte[] leafHash) {
    frontier.append(
        leafHash,
        (level, index, hash) -> {
          if (level == levels.size()) {
            levels.add(new ArrayList<>());
          }
          levels.get(level).add(hash);
        });
  }

  public long size() {
    return frontier.size();
  }

  @Override
  public byte[] node(int level, long index) {
    return levels.get(level).get(Math.toIntExact(index)).clone();
  }
}
