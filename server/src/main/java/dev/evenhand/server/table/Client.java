package dev.evenhand.server.table;

/** A signed-in connection, as a table sees it. Any thread may call, and no call blocks. */
public interface Client {
  String player();

  /** Queues an encoded {@code ServerMessage}. A client that is gone or too slow drops it. */
  void send(byte[] message);

  /**
   * Asks for {@link Table#disconnected} when the connection ends. Returns false if it already has,
   * or if it follows too many tables.
   */
  boolean follow(Table table);

  void unfollow(Table table);
}
