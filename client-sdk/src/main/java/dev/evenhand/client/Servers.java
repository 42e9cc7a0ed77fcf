package dev.evenhand.client;

import dev.evenhand.client.RefusedException.Reason;
import dev.evenhand.proto.ServerAddress;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A client's connections to the servers of a room. One is the main one, which is made again when it
 * is lost, to the same server or the next. Others are opened for redirects.
 */
final class Servers {
  private static final int MAX_SERVERS = 64;

  private final Session session;
  private final Map<Endpoint, Connection> connections = new HashMap<>();
  private List<Endpoint> known;
  private Endpoint main;
  private int failures;
  private boolean tokenRefused;
  private boolean helloLeftBehind;

  Servers(Session session, Endpoint first) {
    this.session = session;
    main = first;
    known = List.of(first);
  }

  void start(Connection connection) {
    connections.put(connection.endpoint, connection);
    connection.open();
  }

  /** The connection to a server, which may not be open yet; for null, the main one, if any. */
  @Nullable Connection connection(@Nullable Endpoint target) {
    return target == null ? connections.get(main) : open(target);
  }

  private Connection open(Endpoint endpoint) {
    Connection connection = connections.get(endpoint);
    if (connection == null) {
      connection = new Connection(session, endpoint);
      start(connection);
    }
    return connection;
  }

  void welcomed(Connection connection, List<ServerAddress> live) {
    tokenRefused = false;
    learn(live);
    if (connection.endpoint.equals(main)) {
      announceMain();
    }
    session.routes().forEach(Route::attach);
  }

  private void announceMain() {
    session.outbox.emit(new Event.Connected(main.host(), main.port()));
    session.lobby.connected();
  }

  void learn(List<ServerAddress> live) {
    known =
        Stream.concat(
                Stream.of(session.settings.address()),
                live.stream().flatMap(address -> Endpoint.of(address).stream()))
            .distinct()
            .limit(MAX_SERVERS)
            .toList();
  }

  /** Closes the connections that took too long to sign in, and those that no table needs. */
  void tick(long nowNanos) {
    for (Connection connection : List.copyOf(connections.values())) {
      connection.tick(nowNanos);
      if (!connection.endpoint.equals(main)
          && session.routes().stream().noneMatch(route -> route.uses(connection))) {
        connection.close(Session.closedByCaller());
      }
    }
  }

  void lost(Connection connection, RefusedException cause) {
    connections.remove(connection.endpoint, connection);
    if (session.isClosed()) {
      return;
    }
    Connection twin = cause.reason() == Reason.REPLACED ? justOpenedAfter(connection) : null;
    // A slow server can read the hello of an abandoned connection after that of the next one.
    boolean ownHello = cause.reason() == Reason.REPLACED && helloLeftBehind && connection.isFresh();
    helloLeftBehind =
        cause.reason() == Reason.UNREACHABLE
            && (connection.leftHelloBehind() || (helloLeftBehind && !connection.wasSignedIn()));
    if (session.player().isEmpty() || (twin == null && !ownHello && isFinal(cause))) {
      session.stop(cause);
      return;
    }
    boolean wasMain = connection.endpoint.equals(main);
    if (wasMain && twin != null) {
      main = twin.endpoint;
      session.lobby.connected();
    } else if (wasMain) {
      reconnect(connection, cause);
    }
    session.routes().stream()
        .filter(route -> route.uses(connection))
        .forEach(route -> route.restart(null));
  }

  /** A redirect can name a server that is connected already under another name. */
  private @Nullable Connection justOpenedAfter(Connection replaced) {
    return connections.values().stream()
        .filter(other -> other.openedNanos - replaced.openedNanos > 0 && other.isFresh())
        .findAny()
        .orElse(null);
  }

  private boolean isFinal(RefusedException cause) {
    if (cause.reason() == Reason.NOT_SIGNED_IN) {
      // The hello may only have been slow, or the supplier may have a newer token.
      boolean again = tokenRefused;
      tokenRefused = true;
      return again;
    }
    return EnumSet.of(Reason.UNSUPPORTED_VERSION, Reason.BANNED, Reason.REPLACED)
        .contains(cause.reason());
  }

  /** Tries the same server again if it was working, and otherwise the next one. */
  private void reconnect(Connection lost, RefusedException cause) {
    if (lost.wasSignedIn()) {
      session.outbox.emit(new Event.Disconnected(String.valueOf(cause.getMessage())));
      failures = lost.isFresh() ? Math.min(failures, 4) : 0;
    }
    if (!lost.wasSignedIn() || cause.reason() == Reason.SHUTTING_DOWN) {
      main = known.get((known.indexOf(main) + 1) % known.size());
    }
    session.after(
        Session.backOff(failures++),
        () -> {
          if (open(main).isOpen()) {
            announceMain();
            session.routes().forEach(Route::attach);
          }
        });
  }

  void close(RefusedException cause) {
    List.copyOf(connections.values()).forEach(connection -> connection.close(cause));
  }
}
