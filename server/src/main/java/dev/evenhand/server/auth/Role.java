package dev.evenhand.server.auth;

import java.nio.file.Path;
import java.util.Locale;

/** What a credential is good for. No role includes another. */
public enum Role {
  /** Runs the room, and cannot read a reveal. */
  ADMIN,
  /** Downloads exports, and changes nothing. */
  REGULATOR,
  /** Reads the metrics. */
  METRICS;

  /** Where a server keeps this role's credential. */
  public Path file(Path dataDirectory) {
    return dataDirectory.resolve("keys").resolve(this + ".token");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
