/**
 * Plays at an Evenhand room and checks each hand as it is dealt. Start at {@link
 * dev.evenhand.client.EvenhandClient}.
 *
 * <p>Later releases add events, enum constants, methods and record components. So ignore the events
 * that you do not know, give each {@code switch} a default, and read records through their
 * accessors rather than by record patterns. A record that grows keeps its old constructor.
 */
package dev.evenhand.client;
