package dev.evenhand.server.entropy;

/** There is no entropy to be had. The message names the source and the cause. */
public final class EntropyException extends RuntimeException {
  EntropyException(String message) {
    super(message);
  }
}
