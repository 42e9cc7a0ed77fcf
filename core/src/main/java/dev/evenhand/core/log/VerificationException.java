package dev.evenhand.core.log;

/** A proof, a key or a signed note is not what it claims to be. The message says how. */
public final class VerificationException extends Exception {
  public VerificationException(String message) {
    super(message);
  }
}
