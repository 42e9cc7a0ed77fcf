package dev.evenhand.server.net;

import io.netty.handler.ssl.SslContext;
import org.jspecify.annotations.Nullable;

/**
 * Whom a server admits, and on what terms.
 *
 * @param startingChips play money, given once to each new player; 0 in a room with real accounts
 * @param tls for every port, or null for plain connections
 */
public record FrontSettings(
    Authenticator authenticator, long startingChips, Limits limits, @Nullable SslContext tls) {
  /** Guests with play money, and no TLS. */
  public static FrontSettings forGuests(Limits limits) {
    return new FrontSettings(Authenticator.GUESTS, 1_000_000, limits, null);
  }
}
