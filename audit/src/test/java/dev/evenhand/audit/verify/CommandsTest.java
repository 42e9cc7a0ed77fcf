package dev.evenhand.audit.verify;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.evenhand.audit.Run;
import dev.evenhand.audit.house.TestRoom;
import dev.evenhand.core.cards.Cards;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code audit verify} and {@code audit hand}, as a regulator or a script meets them. */
class CommandsTest {
  @TempDir Path export;
  private final Scene scene = new Scene();

  @Test
  void printsTheVerdictAsJson() throws IOException {
    scene.abort((voided, reveal) -> {});
    Run run = Run.of("verify", scene.room.export(export), "--key", export.resolve("key"), "--json");
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .startsWith("{\"verdict\":\"pass\",\"hands\":3,\"voided\":1,\"findings\":[],")
        .contains("\"signer_checked\":true");

    scene.close((close, reveal) -> close.setCommitIndex(1));
    run = Run.of("verify", scene.room.export(export), "--json");
    int end = scene.log.size() - 1;
    assertThat(run.status()).isEqualTo(1);
    assertThat(new ObjectMapper().readTree(run.out()).get("findings"))
        .hasToString(
            "[{'rule':'commit-index','log':'room.example','entry':%d,'hand':'t/5','expected':'entry %d','found':'1'}]"
                .formatted(end, end - 1)
                .replace('\'', '"'));
  }

  @Test
  void saysWhetherTheSignerWasChecked() {
    scene.room.export(export);
    assertThat(Run.of("verify", export).out())
        .startsWith("PASS")
        .contains("signer was not checked");
    assertThat(Run.of("verify", export, "--key", scene.room.key().verifierKey()).out())
        .contains("checked against the key");
    Run other = Run.of("verify", export, "--key", new TestRoom(1).key().verifierKey());
    assertThat(other.status()).isEqualTo(1);
    assertThat(other.out()).startsWith("FAIL").contains("signer").doesNotContain("checked against");
  }

  @Test
  void refusesWhatItCannotUse() {
    assertRefused(Run.of("verify", export), "is not an export");
    scene.room.export(export);
    assertRefused(Run.of("verify", export.resolve("key")), "it is a file");
    assertRefused(Run.of("verify", export, "--key", ""), "neither a file nor a key");
    assertRefused(Run.of("verify", export, "--since", export.resolve("key")), "not a checkpoint");
    assertRefused(Run.of("verify", export, "--receipts", export), "has no *.receipt files");
    assertRefused(
        Run.of("verify", export, "--save-state", export.resolve("s")), "inside the export");
    assertRefused(Run.of("verify", export, "--threads", 0), "from 1 to");
    assertRefused(Run.of("hand", export, "t/9"), "has no hand t/9");
    assertRefused(Run.of("hand", export, "t"), "TABLE/NUMBER");
  }

  @Test
  void aNameCannotForgeALine() {
    scene.log.withdraw("x\nPASS\033[2J", 1);
    assertThat(Run.of("verify", scene.room.export(export)).out())
        .contains("wallet-overdrawn")
        .doesNotContain("\nPASS", "\033");
  }

  @Test
  void explainsAHand() {
    Run run = Run.of("hand", scene.room.export(export), 3);
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .containsSubsequence(
            "Hand t/3", "Cut key", "Raw bits", "Debiased bits", "Number", "Cut", "Swaps", "posts 5")
        .containsSubsequence(
            Cards.names(scene.table.played().hole(1)) + " to seat 1",
            "calls 10",
            "wins 57",
            "PASS");
  }

  @Test
  void explainsACheatAVoidAndWhyItCannotExplainAnOpenHand() {
    scene.log.open(TestRoom.table("u", "F7S", 2)).fill().play(1).commit();
    scene.abort((voided, reveal) -> {});
    scene.room.export(export);
    assertRefused(Run.of("hand", export, 1), "name one of t/1, u/1");
    assertRefused(Run.of("hand", export, "u/2"), "still open");
    assertThat(Run.of("hand", export, "t/4").out()).contains("seed late").doesNotContain("Cut key");

    scene.seeds(seeds -> seeds.remove(0));
    Run run = Run.of("hand", scene.room.export(export), "t/5");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("seed-count", "FAIL");
  }

  private static void assertRefused(Run run, String cause) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
