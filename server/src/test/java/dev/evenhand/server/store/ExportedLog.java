package dev.evenhand.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.evenhand.core.deal.Commitments;
import dev.evenhand.core.log.Checkpoint;
import dev.evenhand.core.log.MemoryTree;
import dev.evenhand.core.log.Merkle;
import dev.evenhand.core.log.VerificationException;
import dev.evenhand.core.log.VerifierKey;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.Proven;
import dev.evenhand.proto.Record;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One shard's whole export, read back and checked against its checkpoint and reveal hashes. */
final class ExportedLog {
  final List<Record> records;
  final List<Entry> entries = new ArrayList<>();
  final MemoryTree tree = new MemoryTree();
  final VerifierKey key;

  ExportedLog(Path directory) throws Exception {
    key = VerifierKey.parse(Files.readString(directory.resolve("key")).strip());
    records = records(directory, 0);
    for (Record record : records) {
      Entry entry = Entry.parseFrom(record.getEntry());
      entries.add(entry);
      tree.append(Merkle.leafHash(record.getEntry().toByteArray()));
      ByteString hash =
          entry.getHandClose().getRevealHash().concat(entry.getHandVoid().getRevealHash());
      assertThat(record.getReveal().isEmpty()).isEqualTo(hash.isEmpty());
      if (!hash.isEmpty()) {
        assertThat(hash.toByteArray())
            .isEqualTo(Commitments.revealHash(record.getReveal().toByteArray()));
      }
    }
    Checkpoint checkpoint = key.open(Files.readString(directory.resolve("checkpoint")));
    String origin = entries.get(0).getLogOpened().getOrigin();
    assertThat(checkpoint).isEqualTo(new Checkpoint(origin, tree.size(), tree.root(tree.size())));
  }

  static ExportedLog of(TestServer server, Path directory) throws Exception {
    server.store.export(directory, List.of());
    return new ExportedLog(directory);
  }

  /** Reads the records files, each of which must be named by the index of its first record. */
  static List<Record> records(Path directory, long from) throws IOException {
    List<Record> records = new ArrayList<>();
    for (String name : names(directory)) {
      if (name.startsWith("records-")) {
        assertThat(name).isEqualTo("records-%012d.pb".formatted(from + records.size()));
        InputStream in = new ByteArrayInputStream(Files.readAllBytes(directory.resolve(name)));
        while (in.available() > 0) {
          records.add(Record.parseDelimitedFrom(in));
        }
      }
    }
    return records;
  }

  static List<String> names(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  long count(Predicate<Entry> kind) {
    return entries.stream().filter(kind).count();
  }

  /** Checks that what a player was told is part of this log, and that its proofs hold. */
  void assertHolds(Proven proven) throws VerificationException {
    Checkpoint checkpoint = key.open(proven.getCheckpoint());
    assertThat(checkpoint.root()).isEqualTo(tree.root(checkpoint.size()));
    Merkle.checkInclusion(
        proven.getIndex(),
        checkpoint.size(),
        Merkle.leafHash(proven.getEntry().toByteArray()),
        hashes(proven.getInclusionList()),
        checkpoint.root());
    if (proven.getPreviousSize() > 0) {
      assertConsistent(proven.getPreviousSize(), checkpoint.size(), proven.getConsistencyList());
    }
  }

  void assertConsistent(long from, long to, List<ByteString> proof) throws VerificationException {
    Merkle.checkConsistency(from, to, tree.root(from), tree.root(to), hashes(proof));
  }

  private static List<byte[]> hashes(List<ByteString> proof) {
    return proof.stream().map(ByteString::toByteArray).toList();
  }
}
