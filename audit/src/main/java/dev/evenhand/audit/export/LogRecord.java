package dev.evenhand.audit.export;

import dev.evenhand.proto.Entry;
import dev.evenhand.proto.Reveal;

/** One record of a log, as the bytes that were stored. The arrays are shared: do not write. */
public final class LogRecord {
  private static final Schema<Entry> ENTRY = Schema.of(Entry.getDescriptor(), Entry.parser());
  private static final Schema<Reveal> REVEAL = Schema.of(Reveal.getDescriptor(), Reveal.parser());

  private final long index;
  private final byte[] entry;
  private final byte[] reveal;

  LogRecord(long index, byte[] entry, byte[] reveal) {
    this.index = index;
    this.entry = entry;
    this.reveal = reveal;
  }

  public long index() {
    return index;
  }

  public byte[] entryBytes() {
    return entry;
  }

  /** Empty if the record has no reveal. */
  public byte[] revealBytes() {
    return reveal;
  }

  /** Parses the entry, or throws {@link DamagedExportException} as {@link Schema#parse} does. */
  public Entry entry() {
    return ENTRY.parse(entry);
  }

  /** Parses an entry from elsewhere, such as a receipt, as strictly as {@link #entry} does. */
  public static Entry parseEntry(byte[] bytes) {
    return ENTRY.parse(bytes);
  }

  /** Parses the reveal, or throws {@link DamagedExportException} as {@link Schema#parse} does. */
  public Reveal reveal() {
    return REVEAL.parse(reveal);
  }
}
