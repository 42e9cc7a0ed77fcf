package dev.evenhand.server.net;

import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;

/** Counts open connections, in all and by address, against their limits. */
final class Connections {
  private final Limits limits;
  private final Map<Object, Integer> byAddress = new HashMap<>();
  private int open;

  Connections(Limits limits) {
    this.limits = limits;
  }

  /** Counts the channel until it closes, or returns false if it is one too many. */
  synchronized boolean admit(Channel channel) {
    Object address =
        channel.remoteAddress() instanceof InetSocketAddress inet ? inet.getAddress() : "local";
    if (open >= limits.connections()
        || byAddress.getOrDefault(address, 0) >= limits.connectionsPerAddress()) {
      return false;
    }
    open++;
    byAddress.merge(address, 1, Integer::sum);
    channel.closeFuture().addListener(closed -> release(address));
    return true;
  }

  synchronized int open() {
    return open;
  }

  private synchronized void release(Object address) {
    open--;
    byAddress.computeIfPresent(address, (unused, count) -> count == 1 ? null : count - 1);
  }
}
