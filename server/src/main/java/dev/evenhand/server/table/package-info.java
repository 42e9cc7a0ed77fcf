/**
 * A running table. One thread owns it; requests, time-outs, disconnects and the log's answers reach
 * that thread as ordered inputs, and its state changes only by entries that are already on disk.
 */
package dev.evenhand.server.table;
