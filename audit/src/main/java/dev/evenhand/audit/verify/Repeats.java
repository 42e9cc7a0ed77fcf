package dev.evenhand.audit.verify;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds equal keys among more items than the heap can hold. An item is some longs: the first half
 * are its key, and the rest its note. Items are spread over buckets, which overflow to a temporary
 * file, and at the end each bucket is searched alone.
 */
final class Repeats implements AutoCloseable {
  private static final int BUCKET_BITS = 8;
  private static final int CHUNK_LONGS = 2048;

  /** Unknown to the operator, who could otherwise crowd one bucket. */
  private final long spread = ThreadLocalRandom.current().nextLong() | 1;

  private final int width;
  private final Bucket[] buckets = new Bucket[1 << BUCKET_BITS];
  private final ByteBuffer chunk = ByteBuffer.allocateDirect(CHUNK_LONGS * Long.BYTES);
  private @Nullable FileChannel file;

  private static final class Bucket {
    final List<Long> chunkPositions = new ArrayList<>();
    long[] items = new long[16];
    int length;
  }

  /** For items of 2 or 4 longs. */
  Repeats(int width) {
    this.width = width;
    Arrays.setAll(buckets, unused -> new Bucket());
  }

  void add(long... item) {
    Bucket bucket = buckets[(int) ((item[0] * spread) >>> (Long.SIZE - BUCKET_BITS))];
    if (bucket.length == CHUNK_LONGS) {
      spill(bucket);
    } else if (bucket.length == bucket.items.length) {
      bucket.items = Arrays.copyOf(bucket.items, 2 * bucket.length);
    }
    System.arraycopy(item, 0, bucket.items, bucket.length, width);
    bucket.length += width;
  }

  /** Reports each item whose key an earlier one has, as (the first, the later). */
  void find(BiConsumer<long[], long[]> repeat) {
    for (Bucket bucket : buckets) {
      if (bucket.length > 0) {
        Firsts firsts = new Firsts();
        read(bucket, item -> firsts.add(item, repeat));
      }
    }
  }

  void save(DataOutputStream out) throws IOException {
    for (Bucket bucket : buckets) {
      ByteBuffer bytes =
          ByteBuffer.allocate(
              (bucket.chunkPositions.size() * CHUNK_LONGS + bucket.length) * Long.BYTES);
      read(bucket, item -> Arrays.stream(item).forEach(bytes::putLong));
      out.writeInt(bytes.capacity() / (width * Long.BYTES));
      out.write(bytes.array());
    }
  }

  void restore(DataInputStream in) throws IOException {
    long[] item = new long[width];
    for (int bucket = 0; bucket < buckets.length; bucket++) {
      for (int left = in.readInt(); left > 0; left--) {
        for (int i = 0; i < width; i++) {
          item[i] = in.readLong();
        }
        add(item);
      }
    }
  }

  private void spill(Bucket bucket) {
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("evenhand-audit", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      bucket.chunkPositions.add(file.position());
      chunk.clear().asLongBuffer().put(bucket.items);
      while (chunk.hasRemaining()) {
        file.write(chunk);
      }
      bucket.length = 0;
    } catch (IOException e) {
      throw noSpace(e);
    }
  }

  /** Passes the items in the order in which they came, all in one array that it uses again. */
  private void read(Bucket bucket, Consumer<long[]> action) {
    long[] spilled = new long[bucket.chunkPositions.isEmpty() ? 0 : CHUNK_LONGS];
    for (long position : bucket.chunkPositions) {
      try {
        chunk.clear();
        while (chunk.hasRemaining()) {
          if (Objects.requireNonNull(file).read(chunk, position + chunk.position()) < 0) {
            throw new EOFException("it was cut short");
          }
        }
      } catch (IOException e) {
        throw noSpace(e);
      }
      chunk.flip().asLongBuffer().get(spilled);
      read(spilled, CHUNK_LONGS, action);
    }
    read(bucket.items, bucket.length, action);
  }

  private void read(long[] items, int length, Consumer<long[]> action) {
    long[] item = new long[width];
    for (int at = 0; at < length; at += width) {
      System.arraycopy(items, at, item, 0, width);
      action.accept(item);
    }
  }

  private static UncheckedIOException noSpace(IOException e) {
    return new UncheckedIOException(
        "cannot use a temporary file (%s); name another folder with -Djava.io.tmpdir".formatted(e),
        e);
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw noSpace(e);
    }
  }

  /** The first item with each key, in an open hash table that is at most half full. */
  private final class Firsts {
    private long[] items = new long[64 * width];
    private boolean[] taken = new boolean[64];
    private int count;

    void add(long[] item, BiConsumer<long[], long[]> repeat) {
      int slot = slotOf(item, 0);
      if (taken[slot]) {
        repeat.accept(Arrays.copyOfRange(items, slot * width, (slot + 1) * width), item);
        return;
      }
      put(item, 0, slot);
      if (2 * ++count > taken.length) {
        long[] oldItems = items;
        boolean[] oldTaken = taken;
        items = new long[4 * oldItems.length];
        taken = new boolean[4 * oldTaken.length];
        for (int old = 0; old < oldTaken.length; old++) {
          if (oldTaken[old]) {
            put(oldItems, old * width, slotOf(oldItems, old * width));
          }
        }
      }
    }

    private void put(long[] from, int at, int slot) {
      System.arraycopy(from, at, items, slot * width, width);
      taken[slot] = true;
    }

    private int slotOf(long[] from, int at) {
      int mask = taken.length - 1;
      int slot = (int) (((from[at] * spread) << BUCKET_BITS) >>> Long.numberOfLeadingZeros(mask));
      while (taken[slot]
          && !Arrays.equals(
              items, slot * width, slot * width + width / 2, from, at, at + width / 2)) {
        slot = (slot + 1) & mask;
      }
      return slot;
    }
  }
}
