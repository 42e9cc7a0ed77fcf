package dev.evenhand.audit.verify;

import dev.evenhand.audit.AuditCommand;
import dev.evenhand.audit.Commands;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What an audit command did. */
record Run(int status, String out, String err) {
  static Run of(Object... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Commands.line(new AuditCommand())
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(Arrays.stream(words).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }
}
