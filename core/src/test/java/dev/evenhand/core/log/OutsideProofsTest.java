package dev.evenhand.core.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The test cases of the transparency-dev/merkle project. */
@Tag("outside")
class OutsideProofsTest {
  @Test
  void inclusion() throws IOException {
    each(
        "inclusion.jsonl",
        c ->
            Merkle.checkInclusion(
                c.get("leafIdx").longValue(),
                c.get("treeSize").longValue(),
                hash(c.get("leafHash")),
                proof(c),
                hash(c.get("root"))));
  }

  @Test
  void consistency() throws IOException {
    each(
        "consistency.jsonl",
        c ->
            Merkle.checkConsistency(
                c.get("size1").longValue(),
                c.get("size2").longValue(),
                hash(c.get("root1")),
                hash(c.get("root2")),
                proof(c)));
  }

  private static void each(String file, ThrowingConsumer<JsonNode> check) throws IOException {
    String folder = System.getProperty("evenhand.outside");
    assertThat(folder).as("-Devenhand.outside").isNotNull();
    List<String> lines = Files.readAllLines(Path.of(folder, "merkle", file));
    assertThat(lines).isNotEmpty();
    for (String line : lines) {
      JsonNode testCase = new ObjectMapper().readTree(line);
      Throwable thrown = catchThrowable(() -> check.acceptThrows(testCase));
      if (testCase.get("wantErr").booleanValue()) {
        assertThat(thrown).as(line).isInstanceOf(VerificationException.class);
      } else {
        assertThat(thrown).as(line).isNull();
      }
    }
  }

  private static List<byte[]> proof(JsonNode testCase) {
    List<byte[]> proof = new ArrayList<>();
    testCase.get("proof").forEach(item -> proof.add(hash(item)));
    return proof;
  }

  private static byte[] hash(JsonNode text) {
    return text.isNull() ? new byte[0] : Base64.getDecoder().decode(text.textValue());
  }
}
