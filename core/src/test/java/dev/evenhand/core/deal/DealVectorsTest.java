package dev.evenhand.core.deal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.cards.Deck;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DealVectorsTest {
  static Stream<Named<JsonNode>> vectors() throws IOException {
    try (InputStream in = DealVectorsTest.class.getResourceAsStream("/deal-vectors.json")) {
      return new ObjectMapper()
          .readTree(in)
          .valueStream()
          .map(vector -> Named.of(vector.get("note").asText(), vector));
    }
  }

  @ParameterizedTest
  @MethodSource("vectors")
  void rawBytesLeadToTheCards(JsonNode vector) {
    int n = vector.get("n").asInt();
    int k = vector.get("k").asInt();
    int s = vector.get("shuffle").asInt();
    List<byte[]> raw = hexes(vector.get("raw"));
    List<VonNeumann> sources = raw.stream().map(r -> new VonNeumann(r, 0, r.length)).toList();
    BitSource bits = BitSource.xor(sources);
    int[] bitsUsed = {0};
    BitSource counted =
        count -> {
          bitsUsed[0] += count;
          return bits.next(count);
        };

    byte[] drawn = Draw.of(counted, n, k);
    assertThat(drawn).containsExactly(numbers(vector.get("drawn")));
    assertThat(bitsUsed[0]).isEqualTo(vector.get("bits_used").asInt());
    assertThat(sources.stream().map(VonNeumann::bytesUsed))
        .isEqualTo(raw.stream().map(r -> r.length).toList());

    byte[] secret = hex(vector.get("secret"));
    List<byte[]> commitments = new ArrayList<>();
    for (int i = 0; i < k; i++) {
      commitments.add(Commitments.commitment(Commitments.salt(secret, s, i), drawn[i]));
    }
    assertThat(Commitments.salt(secret, s, 0)).isEqualTo(hex(vector.get("first_salt")));
    assertThat(commitments.get(0)).isEqualTo(hex(vector.get("first_commitment")));
    assertThat(Commitments.cardsRoot(commitments)).isEqualTo(hex(vector.get("cards_root")));

    List<byte[]> seeds = hexes(vector.get("seeds"));
    assertThat(seeds.stream().map(Commitments::seedHash))
        .containsExactlyElementsOf(hexes(vector.get("seed_hashes")));
    byte[] key = Cut.key(vector.get("table").asText(), vector.get("hand").asLong(), seeds);
    assertThat(key).isEqualTo(hex(vector.get("cut_key")));
    byte[] cut = Cut.permutation(key, s, n);
    assertThat(cut).containsExactly(numbers(vector.get("cut")));

    Deck deck = n == 52 ? Deck.FULL : Deck.SHORT;
    assertThat(Cards.names(IntStream.range(0, k).map(i -> deck.card(cut[drawn[i]])).toArray()))
        .isEqualTo(vector.get("cards").asText());
  }

  @ParameterizedTest
  @MethodSource("vectors")
  void oneByteLessIsTooFew(JsonNode vector) {
    BitSource bits =
        BitSource.xor(
            hexes(vector.get("raw")).stream()
                .map(r -> new VonNeumann(r, 0, r.length - 1))
                .toList());
    assertThatThrownBy(() -> Draw.of(bits, vector.get("n").asInt(), vector.get("k").asInt()))
        .isInstanceOf(VonNeumann.OutOfBytesException.class);
  }

  @Test
  void aRevealIsHashedUnderItsTag() throws Exception {
    byte[] tagged = "evenhand/v1/revealabc".getBytes(StandardCharsets.US_ASCII);
    assertThat(Commitments.revealHash(new byte[] {'a', 'b', 'c'}))
        .isEqualTo(MessageDigest.getInstance("SHA-256").digest(tagged));
  }

  @Test
  void anIndexThatWouldWrapIsRefusedAndSpoilsNoLaterHash() {
    byte[] salt = new byte[32];
    byte[] before = Commitments.commitment(salt, 7);
    assertThatIllegalArgumentException().isThrownBy(() -> Commitments.commitment(salt, 256 + 7));
    assertThat(Commitments.commitment(salt, 7)).isEqualTo(before);
  }

  private static byte[] hex(JsonNode text) {
    return HexFormat.of().parseHex(text.asText());
  }

  private static List<byte[]> hexes(JsonNode list) {
    return list.valueStream().map(DealVectorsTest::hex).toList();
  }

  private static int[] numbers(JsonNode list) {
    return list.valueStream().mapToInt(JsonNode::asInt).toArray();
  }
}
