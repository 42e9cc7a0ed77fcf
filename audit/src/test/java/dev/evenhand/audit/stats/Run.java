package dev.evenhand.audit.stats;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.evenhand.audit.AuditCommand;
import dev.evenhand.audit.Commands;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** One run of the audit's command line. */
public record Run(int exit, String out, String err) {
  public static Run of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Commands.line(new AuditCommand())
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Run(exit, out.toString(), err.toString());
  }

  public JsonNode json() {
    try {
      return new ObjectMapper().readTree(out);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The failed tests, each as "stage/test". */
  List<String> failed() {
    return json()
        .get("tests")
        .valueStream()
        .filter(test -> test.get("status").asText().equals("fail"))
        .map(test -> test.get("stage").asText() + "/" + test.get("test").asText())
        .toList();
  }
}
