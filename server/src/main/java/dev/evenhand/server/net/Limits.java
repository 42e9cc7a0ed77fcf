package dev.evenhand.server.net;

/**
 * What one client may cost the server.
 *
 * @param frameBytes the longest message from a client
 * @param signInMillis from connecting to a valid hello
 * @param idleMillis without any message from the client
 * @param messagesPerSecond on average; twice as many may come at once
 * @param queuedBytes waiting for a client that reads slowly, before it is cut off
 */
public record Limits(
    int frameBytes,
    int signInMillis,
    int idleMillis,
    int messagesPerSecond,
    int connections,
    int connectionsPerAddress,
    int queuedBytes) {
  public static final Limits DEFAULT = new Limits(16_384, 10_000, 60_000, 50, 20_000, 200, 1 << 20);

  /** For a server whose clients are all its own bots on loopback, playing at full speed. */
  public static final Limits LOCAL_BOTS =
      new Limits(16_384, 30_000, 60_000, 1_000_000, 20_000, 20_000, 8 << 20);
}
