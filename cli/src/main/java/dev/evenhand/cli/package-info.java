/** The {@code evenhand} command, which joins the server, the SDK's bots and the audit. */
package dev.evenhand.cli;
