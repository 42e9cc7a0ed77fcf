package dev.evenhand.client;

import dev.evenhand.proto.ServerAddress;
import java.util.Optional;

/** A server's address, as it was named. */
record Endpoint(String host, int port) {
  static Optional<Endpoint> of(ServerAddress address) {
    Endpoint endpoint = new Endpoint(address.getHost(), address.getPort());
    return endpoint.isUsable() ? Optional.of(endpoint) : Optional.empty();
  }

  boolean isUsable() {
    return !host.isBlank() && port >= 1 && port <= 65_535;
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
