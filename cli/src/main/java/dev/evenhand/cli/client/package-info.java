/** A player's commands, {@code bots} and {@code receipt}. Both are built on the public SDK. */
package dev.evenhand.cli.client;
