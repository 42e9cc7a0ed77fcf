package dev.evenhand.server.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.h2.mvstore.Chunk;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.FileStore;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.SingleFileStore;

/**
 * Points the header of an H2 file at its newest chunk.
 *
 * <p>When H2 2.5 puts a chunk into reused space, it writes a header that names the chunk before.
 * After a crash it may then not find the newest one, and silently drops a transaction that was
 * committed and synced. H2 offers no setting or call against that, hence the two private fields.
 *
 * <p>The file has two copies of the header, and recovery starts from the newer one whose chunk is
 * there. They are written by turns, so if a power cut saves a header but not its chunk, the other
 * copy still names the last chunk that was synced.
 */
final class H2Header {
  private static final int BLOCK_BYTES = 4096;
  private static final Field LAST_CHUNK = field(FileStore.class, "lastChunk");
  private static final Field CHANNEL = field(SingleFileStore.class, "fileChannel");

  private final MVStore store;
  private long version = -1;
  private int copy;

  H2Header(MVStore store) {
    this.store = store;
  }

  /** Call between a commit and its sync, while nothing else writes. */
  void update() throws IOException {
    Chunk<?> newest = (Chunk<?>) read(LAST_CHUNK);
    if (newest.version == version) {
      return;
    }
    Map<String, Object> fields = new HashMap<>(store.getStoreHeader());
    fields.remove("clean");
    fields.put("chunk", newest.id);
    fields.put("block", newest.block);
    fields.put("version", newest.version);
    ByteBuffer block = ByteBuffer.wrap(Arrays.copyOf(withChecksum(fields), BLOCK_BYTES));
    copy = 1 - copy;
    FileChannel file = (FileChannel) read(CHANNEL);
    while (block.hasRemaining()) {
      file.write(block, (long) copy * BLOCK_BYTES + block.position());
    }
    version = newest.version;
  }

  private static byte[] withChecksum(Map<String, Object> fields) {
    StringBuilder line = DataUtils.appendMap(new StringBuilder(), new HashMap<>(fields));
    byte[] bytes = line.toString().getBytes(ISO_8859_1);
    DataUtils.appendMap(line, "fletcher", DataUtils.getFletcher32(bytes, 0, bytes.length));
    return line.append('\n').toString().getBytes(ISO_8859_1);
  }

  private Object read(Field field) throws IOException {
    try {
      Object value = field.get(store.getFileStore());
      if (value == null) {
        throw new IOException("the database file is closed");
      }
      return value;
    } catch (IllegalAccessException e) {
      throw new IOException(e);
    }
  }

  private static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new IllegalStateException("this is not the H2 that Evenhand was built for", e);
    }
  }
}
