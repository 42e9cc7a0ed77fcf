package dev.evenhand.audit.phh;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import dev.evenhand.audit.AuditCommand;
import dev.evenhand.audit.Commands;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/** One run of an audit command. */
record Run(int status, String out, String err) {
  static Run audit(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Commands.line(new AuditCommand())
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  /** Reads hands with the TOML library alone. */
  static List<JsonNode> hands(String toml) throws IOException {
    JsonNode root = new TomlMapper().readTree(toml);
    return root.has("actions") ? List.of(root) : root.valueStream().toList();
  }

  List<JsonNode> jsonLines() throws IOException {
    return new JsonMapper().readerFor(JsonNode.class).<JsonNode>readValues(out).readAll();
  }
}
