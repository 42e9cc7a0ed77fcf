package dev.evenhand.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.client.ReceiptReport.Verdict;
import dev.evenhand.proto.Receipt;
import dev.evenhand.proto.Testimony;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Receipts on disk, and what an edited one can and cannot claim. */
class ReceiptTest extends AtTheHouse {
  private Receipt played(int hands) throws IOException {
    for (int i = 0; i < hands; i++) {
      felt.honestHand();
    }
    return Receipt.parseFrom(
        ann.nth(hands, Event.HandEnded.class).receipt().orElseThrow().toBytes());
  }

  private ReceiptReport verify(byte[] file) {
    return HandReceipt.parse(file).verify(ann.client.logKey());
  }

  @Test
  void noChangedByteFramesTheHouseOrChangesWhatItIsSaidToHaveSigned() throws IOException {
    seated();
    byte[] file = played(1).toByteArray();
    List<String> story =
        verify(file).signed().stream()
            .filter(line -> !line.contains("as committed") && !line.contains("not opened"))
            .toList();
    int caught = 0;
    for (int i = 0; i < file.length; i += 3) {
      byte[] changed = file.clone();
      changed[i] ^= (byte) (1 << (i % 8));
      try {
        ReceiptReport report = verify(changed);
        assertThat(report.faults()).as("byte %d", i).isEmpty();
        if (report.verdict() == Verdict.PASS) {
          assertThat(report.signed()).as("byte %d", i).containsAll(story);
        } else {
          caught++;
        }
      } catch (IllegalArgumentException notAReceipt) {
        caught++;
      }
    }
    assertThat(caught).isGreaterThan(file.length / 3 * 9 / 10);
  }

  @Test
  void partsOfTwoHonestHandsDoNotFrameTheHouse() throws IOException {
    seated();
    Receipt second = played(2);
    Receipt first =
        Receipt.parseFrom(ann.nth(1, Event.HandEnded.class).receipt().orElseThrow().toBytes());
    assertThat(
            Stream.of(
                first.toBuilder().setEnd(second.getEnd()),
                first.toBuilder().setCommit(first.getEnd()),
                first.toBuilder().clearCards().addAllCards(second.getCardsList()),
                first.toBuilder().clearSeeds().addAllSeeds(second.getSeedsList()),
                first.toBuilder()
                    .clearCommitments()
                    .addAllCommitments(second.getCommitmentsList())))
        .allMatch(edited -> verify(edited.build().toByteArray()).verdict() == Verdict.UNVERIFIED);
  }

  @Test
  void receiptsAreOnDiskOnceTheClientHasClosed(@TempDir Path directory) throws IOException {
    seated(builder -> builder.receipts(directory.resolve("new")));
    played(2);
    ann.close();
    try (Stream<Path> listed = Files.list(directory.resolve("new"))) {
      List<Path> files = listed.sorted().toList();
      assertThat(files).hasSize(2);
      assertThat(files.get(1).getFileName().toString())
          .matches("main-2-ann-[0-9a-f]{12}\\.receipt");
      assertThat(HandReceipt.read(files.get(1)).verify(ann.client.logKey()).verdict())
          .isEqualTo(Verdict.PASS);
    }
  }

  @Test
  void aSinkThatFailsIsReportedWithTheReceipt() throws IOException {
    seated(
        builder ->
            builder.receipts(
                receipt -> {
                  throw new IOException("the disk is full");
                }));
    played(1);
    assertThat(ann.nth(1, Event.ReceiptNotSaved.class).cause()).contains("the disk is full");
  }

  @Test
  void namesFromTheServerCannotLeaveTheDirectory() {
    Receipt receipt =
        Receipt.newBuilder()
            .setTestimony(Testimony.newBuilder().setPlayer("../\\\u0000é".repeat(99)))
            .build();
    assertThat(new HandReceipt(receipt, "-/../..", -1).fileName())
        .matches("\\w[\\w-]{1,150}\\.receipt");
  }
}
