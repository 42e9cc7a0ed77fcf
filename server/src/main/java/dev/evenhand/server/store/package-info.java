/**
 * The durable side of a room: its logs, wallets and tables in one database, written by group
 * commit, and the leases by which several servers share them.
 */
package dev.evenhand.server.store;
