package dev.evenhand.core.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

class SignedNoteTest {
  private final SigningKey key = new SigningKey(new byte[32], "example.com/room");
  private final Checkpoint checkpoint =
      new Checkpoint("example.com/room/2", 42, Merkle.leafHash(new byte[0]));
  private final String note = key.sign(checkpoint);

  @Test
  void aSignedCheckpointOpensUnderTheKeyAsSpelled() throws Exception {
    assertThat(VerifierKey.parse(key.verifierKey().toString()).open(note)).isEqualTo(checkpoint);
    assertThat(key).hasToString("SigningKey[example.com/room]");
  }

  /** The example in the documentation of Go's sumdb/note package. */
  @Test
  void keysAndSignaturesMatchTheReferenceImplementation() {
    byte[] typed = Base64.getDecoder().decode("AYEKFALVFGyNhPJEMzD1QIDr+Y7hfZx09iUvxdXHKDFz");
    SigningKey peter = new SigningKey(Arrays.copyOfRange(typed, 1, 33), "PeterNeumann");
    assertThat(peter.verifierKey())
        .hasToString("PeterNeumann+c74f20a3+ARpc2QcUPDhMQegwxbzhKqiBfsVkmqq/LDE4izWy10TW");
    assertThat(
            peter.sign(
                """
                If you think cryptography is the answer to your problem,
                then you don't know what your problem is.
                """))
        .endsWith(
            "is.\n\n— PeterNeumann x08go/ZJkuBS9UG/SffcvIAQxVBtiFupLLr8pAcElZInNIuGUgYN1FFYC2pZSNXg"
                + "KvqfqdngotpRZb6KE6RyyBwJnAM=\n");
  }

  @Test
  void noChangeToOneByteOfANoteOrKeyOpens() {
    for (String changed : changes(note)) {
      assertThrows(VerificationException.class, () -> key.verifierKey().open(changed), changed);
    }
    for (String changed : changes(key.verifierKey().toString())) {
      assertThrows(VerificationException.class, () -> VerifierKey.parse(changed), changed);
    }
  }

  @Test
  void aWitnessSignatureIsIgnoredAndIsNotEnough() throws Exception {
    String witnessed = new SigningKey(checkpoint.root(), "witness").sign(checkpoint);
    assertThat(key.verifierKey().open(note + witnessed.substring(witnessed.indexOf('—'))))
        .isEqualTo(checkpoint);
    assertThatThrownBy(() -> key.verifierKey().open(witnessed)).hasMessageContaining("not signed");
  }

  @Test
  void signedTextThatIsNoCheckpointIsRefused() {
    String text = checkpoint.text();
    for (String bad :
        List.of(
            text.replace("\n42\n", "\n042\n"),
            text.replace("\n42\n", "\n9999999999999999999\n"),
            text.replace("=", ""),
            text.substring(text.indexOf('\n')),
            text + "\nextension\n",
            "origin\n1\nAAAA\n")) {
      assertThrows(VerificationException.class, () -> key.verifierKey().open(key.sign(bad)), bad);
    }
  }

  /** Each byte with each bit flipped, moved up by one, doubled and dropped, and each prefix. */
  private static List<String> changes(String text) {
    List<String> all = new ArrayList<>();
    byte[] bytes = text.getBytes(UTF_8);
    for (int i = 0; i < bytes.length; i++) {
      for (int bit = 0; bit <= 8; bit++) {
        byte[] changed = bytes.clone();
        changed[i] = (byte) (bit == 8 ? bytes[i] + 1 : bytes[i] ^ (1 << bit));
        all.add(new String(changed, UTF_8));
      }
    }
    for (int i = 0; i < text.length(); i++) {
      all.add(text.substring(0, i));
      all.add(text.substring(0, i) + text.substring(i + 1));
      all.add(text.substring(0, i + 1) + text.substring(i));
    }
    return all;
  }
}
