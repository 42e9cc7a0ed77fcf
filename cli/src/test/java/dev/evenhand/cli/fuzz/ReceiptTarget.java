package dev.evenhand.cli.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.audit.verify.Audit;
import dev.evenhand.cli.simulated.MemoryLog;
import dev.evenhand.core.text.UnusableInputException;
import dev.evenhand.proto.HandEvent;
import dev.evenhand.proto.Receipt;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.proto.WireCard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads any bytes as a receipt: alone, and against the export that the seeds come from. */
final class ReceiptTarget implements Target {
  private final Path export;
  private final Path file;
  private final List<ServerMessage> seen;
  private final Command verify = new Command("receipt");

  ReceiptTarget(Path scratch) throws IOException {
    export = scratch.resolve("export");
    file = scratch.resolve("hand.receipt");
    Script script = new Script(Script.honest(0, 3, 2));
    MemoryLog.export(script.play().log().records(), export);
    seen = script.player(0).received();
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    Receipt.Builder receipt = Receipt.newBuilder();
    for (ServerMessage message : seen) {
      if (message.hasHandCommitted()) {
        receipt.clear().setVersion(1).setLogKey(MemoryLog.KEY.verifierKey().toString());
        receipt.setCommit(message.getHandCommitted().getCommit());
        receipt.addAllCommitments(message.getHandCommitted().getCommitmentsList());
        receipt.getTestimonyBuilder().setPlayer("player-0").setSeat(1);
      }
      message.getHandUpdate().getEventsList().forEach(event -> note(event, receipt));
      if (message.hasHandEnded()) {
        seeds.add(receipt.build().toByteArray());
        seeds.add(receipt.setEnd(message.getHandEnded().getEnd()).build().toByteArray());
      }
    }
    return seeds;
  }

  @Override
  public void run(byte[] input) throws IOException {
    Files.write(file, input);
    verify.run(file);
    try {
      assertThat(Audit.of(export).threads(1).receipts(file).run().summary()).isNotEmpty();
    } catch (UnusableInputException e) {
      assertThat(e).hasMessageContaining(file.toString());
    }
  }

  private static void note(HandEvent event, Receipt.Builder receipt) {
    receipt.addAllSeeds(event.getSeeds().getSeedsList());
    event.getDealt().getCardsList().stream().filter(WireCard::hasCard).forEach(receipt::addCards);
    if (event.hasActed()) {
      receipt.getTestimonyBuilder().addActions(event.getActed().getAction());
    }
  }
}
