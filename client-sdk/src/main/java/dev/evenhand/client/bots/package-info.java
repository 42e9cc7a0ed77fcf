/**
 * Players that need no person, for demos, tests and load. They use only the SDK's public API, so
 * they also show how to use it.
 */
package dev.evenhand.client.bots;
