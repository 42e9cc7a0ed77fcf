/** The HTTP port: a list of routes, and the player protocol over WebSocket at {@code /ws}. */
package dev.evenhand.server.http;
