package dev.evenhand.audit.verify;

import dev.evenhand.audit.export.LogRecord;
import dev.evenhand.proto.Entry;

/** Looks on while an audit runs, for a command that wants more than the verdict. */
interface Focus {
  Focus NONE = new Focus() {};

  /** Is told of each hand as it ends. The watcher may then be called on any one thread. */
  default Replay.Watcher watch(Place place, OpenHand hand, Entry end, LogRecord record) {
    return Replay.Watcher.NONE;
  }

  /** Is told of every finding, even one past the limit of the list. */
  default void found(Finding finding) {}
}
