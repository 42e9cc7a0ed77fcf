/** What a server counts, for Prometheus. No metric names a player, a table, a card or a key. */
package dev.evenhand.server.metrics;
