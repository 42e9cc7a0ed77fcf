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
  public static final long STARTING_CHIPS = 1_000_000;

  /** Guests with play money, and no TLS. */
  public static FrontSettings forGuests(Limits limits) {
    return new FrontSettings(Authenticator.GUESTS, STARTING_CHIPS, limits, null);
  }
}
