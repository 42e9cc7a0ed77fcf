package dev.evenhand.bench;

import dev.evenhand.audit.deal.Derivation;
import dev.evenhand.audit.export.Export;
import dev.evenhand.audit.export.LogRecord;
import dev.evenhand.audit.export.RecordReader;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.HandCommit;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The SHA-256 calls that the protocol asks of any audit of an export, by their lengths. Hashes that
 * our audit makes for its own ends, such as finding reuse, are not counted in its favour.
 */
final class Hashing {
  private static final int HASH = 32;
  private static final int TAG = "evenhand/v1/salt".length();

  private final int[] lengths;
  private final byte[] input;
  private long hands;

  Hashing(Path export) {
    IntStream.Builder calls = IntStream.builder();
    try (RecordReader records = Export.open(export).shards().get(0).records()) {
      for (LogRecord record = records.next(); record != null; record = records.next()) {
        calls.add(1 + record.entryBytes().length).add(1 + 2 * HASH); // a leaf and a node
        Entry entry = record.entry();
        if (entry.hasHandCommit()) {
          ofHand(entry.getHandCommit(), calls);
        } else if (record.revealBytes().length > 0) {
          calls.add(TAG + 2 + record.revealBytes().length);
        }
        hands += entry.hasHandClose() ? 1 : 0;
      }
    }
    lengths = calls.build().toArray();
    input = new byte[Arrays.stream(lengths).max().orElse(0)];
  }

  /** Makes every call, shared among threads, and returns the number of hands. */
  long run(int threads) {
    IntStream.range(0, threads).parallel().forEach(thread -> run(thread, threads));
    return hands;
  }

  private void run(int thread, int threads) {
    MessageDigest digest = Derivation.sha256();
    byte[] own = input.clone();
    int end = (int) ((thread + 1L) * lengths.length / threads);
    for (int call = (int) ((long) thread * lengths.length / threads); call < end; call++) {
      digest.update(own, 0, lengths[call]);
      own[own.length - 1] ^= digest.digest()[0];
    }
  }

  private static void ofHand(HandCommit commit, IntStream.Builder calls) {
    int k = commit.getShuffles(0).getK();
    for (int position = 0; position < k; position++) {
      calls.add(TAG + HASH + 2).add(TAG + HASH + 1); // its salt and its commitment
    }
    calls.add(TAG + k * HASH);
    commit.getSeatsList().forEach(seat -> calls.add(TAG + HASH));
    calls.add(commit.getTableBytes().size());
    calls.add(TAG - 1 + HASH + Long.BYTES + commit.getSeatsCount() * HASH); // the cut's key
    calls.add(HASH + 1 + Integer.BYTES); // and its bits
  }
}
