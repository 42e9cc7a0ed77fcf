/** The {@code evenhand admin} command: a client of a running server's HTTP API. */
package dev.evenhand.cli.admin;
