package dev.evenhand.cli.fuzz;

import com.google.protobuf.TextFormat;
import dev.evenhand.proto.ClientMessage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One valid request of each kind. */
final class Requests {
  private static final List<String> TEXTS =
      List.of(
          "hello { version: 1 guest_name: 'zoe' }",
          "list_tables { after: 'a' subscribe: true }",
          "join { table: 't' }",
          "sit { table: 't' seat: 5 buy_in: 500 options { straddle: true } }",
          "offer_seed_hash { table: 't' seed_hash: '0123456789abcdef0123456789abcdef' }",
          "reveal_seed { table: 't' hand: 1 seed: '0123456789abcdef0123456789abcdef' }",
          "act { table: 't' hand: 1 turn: 1 kind: ACTION_KIND_RAISE amount: 20 discards: '\\003' }",
          "top_up { table: 't' amount: 100 }",
          "sit_out { table: 't' }",
          "sit_in { table: 't' }",
          "set_options { table: 't' options { wait_for_big_blind: true } }",
          "say { table: 't' text: 'good game' }",
          "ping {}",
          "get_wallet {}",
          "get_recent_hands { table: 't' limit: 3 }",
          "get_consistency { origin: 'evenhand-simulated' from_size: 1 to_size: 2 }",
          "leave { table: 't' }");

  private Requests() {}

  /** The hello comes first. */
  static List<ClientMessage> all() throws IOException {
    List<ClientMessage> requests = new ArrayList<>();
    for (String text : TEXTS) {
      String numbered = "request_id: " + (requests.size() + 1) + " " + text;
      requests.add(TextFormat.parse(numbered, ClientMessage.class));
    }
    return requests;
  }
}
