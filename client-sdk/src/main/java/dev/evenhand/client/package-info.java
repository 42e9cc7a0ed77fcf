/**
 * Plays at an Evenhand room and checks each hand as it is dealt. Start at {@link
 * dev.evenhand.client.EvenhandClient}. Later releases may add events, enum constants and record
 * components: ignore what you do not know, and leave constructing the records to the SDK.
 */
package dev.evenhand.client;
