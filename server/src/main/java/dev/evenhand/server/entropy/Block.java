package dev.evenhand.server.entropy;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Raw bytes that are tested together. Only the last block of a stream is short. */
final class Block implements Delivery {
  static final int BYTES = 4096;

  private final long offset;
  private final byte[] bytes;
  private final long[] words = new long[BYTES / Long.BYTES];

  Block(long offset, byte[] bytes) {
    this.offset = offset;
    this.bytes = bytes;
    ByteBuffer.wrap(isFull() ? bytes : Arrays.copyOf(bytes, BYTES)).asLongBuffer().get(words);
  }

  long offset() {
    return offset;
  }

  long endOffset() {
    return offset + bytes.length;
  }

  byte[] bytes() {
    return bytes;
  }

  boolean isFull() {
    return bytes.length == BYTES;
  }

  /** Returns the bits in order, most significant first. Zeros follow those of a short block. */
  long[] words() {
    return words;
  }

  int wholeWords() {
    return bytes.length / Long.BYTES;
  }
}
