package dev.evenhand.server;

import dev.evenhand.core.text.Printable;
import dev.evenhand.proto.SourceAlarm;
import dev.evenhand.proto.SourceRecovered;
import dev.evenhand.server.entropy.EntropyPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the operator when the entropy stops the dealing, and when it is back. */
final class AlarmLogger implements EntropyPool.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(AlarmLogger.class);

  @Override
  public void alarm(SourceAlarm alarm) {
    LOG.error("Entropy alarm; no new hand will start: {}", Printable.of(alarm.getCause()));
  }

  @Override
  public void recovered(SourceRecovered recovered) {
    LOG.info("An entropy source has passed a fresh start-up test");
  }
}
