package dev.evenhand.audit.export;

import dev.evenhand.core.text.UnusableInputException;

/** The files are those of an export, but their bytes do not follow its format. */
public final class DamagedExportException extends UnusableInputException {
  DamagedExportException(String message) {
    super(message);
  }
}
