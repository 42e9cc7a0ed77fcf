package dev.evenhand.audit.deal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.evenhand.core.cards.Cards;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The audit's own arithmetic against the worked examples that the dealer must also pass. */
class DerivationTest {
  private static final HexFormat HEX = HexFormat.of();

  static Stream<JsonNode> vectors() throws IOException {
    Path file = Path.of("../core/src/test/resources/deal-vectors.json");
    return new ObjectMapper().readTree(file.toFile()).valueStream();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("vectors")
  void followsTheVectorFromRawBytesToCards(JsonNode vector) {
    int n = vector.get("n").asInt();
    int s = vector.get("shuffle").asInt();
    byte[] secret = bytes(vector.get("secret"));
    List<byte[]> raw = vector.get("raw").valueStream().map(DerivationTest::bytes).toList();
    List<byte[]> seeds = vector.get("seeds").valueStream().map(DerivationTest::bytes).toList();
    List<Debiased> sources = raw.stream().map(Debiased::new).toList();

    byte[] drawn = Derivation.draw(Bits.xor(sources), n, vector.get("k").asInt());
    byte[] salt = Derivation.salt(secret, s, 0);
    byte[] key =
        Derivation.cutKey(vector.get("table").asText(), vector.get("hand").asLong(), seeds);
    byte[] cut = Derivation.cut(key, s, n);

    assertThat(drawn).isEqualTo(numbers(vector.get("drawn")));
    for (int i = 0; i < raw.size(); i++) {
      assertThat(sources.get(i).bytesUsed()).isEqualTo(raw.get(i).length);
    }
    assertThat(salt).isEqualTo(bytes(vector.get("first_salt")));
    assertThat(Derivation.cardsRoot(secret, s, new byte[] {drawn[0]}))
        .isEqualTo(Derivation.cardsRoot(bytes(vector.get("first_commitment"))));
    assertThat(Derivation.cardsRoot(secret, s, drawn)).isEqualTo(bytes(vector.get("cards_root")));
    for (int i = 0; i < seeds.size(); i++) {
      assertThat(Derivation.seedHash(seeds.get(i)))
          .isEqualTo(bytes(vector.get("seed_hashes").get(i)));
    }
    assertThat(key).isEqualTo(bytes(vector.get("cut_key")));
    assertThat(cut).isEqualTo(numbers(vector.get("cut")));
    assertThat(Cards.names(Derivation.cards(drawn, cut))).isEqualTo(vector.get("cards").asText());
  }

  private static byte[] bytes(JsonNode hex) {
    return HEX.parseHex(hex.asText());
  }

  private static byte[] numbers(JsonNode list) {
    return Cards.pack(list.valueStream().mapToInt(JsonNode::asInt).toArray()).toByteArray();
  }
}
