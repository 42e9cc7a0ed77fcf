package dev.evenhand.audit.phh;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.util.List;

/** Reads hands with the TOML library alone. */
final class Toml {
  private Toml() {}

  static List<JsonNode> hands(String toml) throws IOException {
    JsonNode root = new TomlMapper().readTree(toml);
    return root.has("actions") ? List.of(root) : root.valueStream().toList();
  }
}
