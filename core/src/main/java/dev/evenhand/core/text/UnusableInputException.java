package dev.evenhand.core.text;

/** Input that cannot be used. The message names the cause; a command prints it and exits with 2. */
public class UnusableInputException extends RuntimeException {
  public UnusableInputException(String message) {
    super(message);
  }

  public UnusableInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
