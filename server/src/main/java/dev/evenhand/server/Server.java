package dev.evenhand.server;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.evenhand.core.table.TableLimits;
import dev.evenhand.proto.Refusal;
import dev.evenhand.proto.ServerAddress;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.server.entropy.EntropyPool;
import dev.evenhand.server.http.HttpFront;
import dev.evenhand.server.http.Route;
import dev.evenhand.server.http.WebSocketRoute;
import dev.evenhand.server.net.Front;
import dev.evenhand.server.room.Lobby;
import dev.evenhand.server.room.Room;
import dev.evenhand.server.store.Store;
import dev.evenhand.server.store.Stores;
import dev.evenhand.server.table.House;
import dev.evenhand.server.table.Tally;
import dev.evenhand.server.web.PageRoute;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);

  /** Beyond the time for hands to end: for their last entries to reach the disk. */
  private static final long LAST_WRITES_MILLIS = 10_000;

  private final Deque<Runnable> closers;
  private final Store store;
  private final House house;
  private final Room room;
  private final Lobby lobby;
  private final Front front;
  private final int port;
  private final int httpPort;

  /** Recovers the store, tests the entropy, opens the tables and then takes connections. */
  public static Server start(ServerSettings settings) {
    settings.tables.forEach(TableLimits::check);
    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      return new Server(settings, closers);
    } catch (RuntimeException e) {
      closers.forEach(Runnable::run);
      throw e;
    }
  }

  private Server(ServerSettings settings, Deque<Runnable> closers) {
    this.closers = closers;
    Ports ports = new Ports();
    closers.push(ports::close);
    // The store comes first: it refuses a second server before that one can touch a file source.
    store = Stores.open(settings.store);
    closers.push(store::close);
    EntropyPool entropy = EntropyPool.open(settings.entropy, settings.minEntropy, settings.data);
    closers.push(entropy::close);
    entropy.awaitReady();
    closers.push(entropy.subscribe(new AlarmLogger())::close);
    house = new House(entropy, settings.pace, new Tally(settings.handLimit));
    room = new Room(store, house, ports::nextTableThread);
    lobby = new Lobby(room, store);
    front = new Front(settings.front, room, store, lobby);
    List<Route> routes =
        List.of(
            new WebSocketRoute(front, settings.origins, store::servers),
            new PageRoute(store::servers));
    port = ports.bind(settings.host, settings.port, front::accept);
    httpPort = ports.bind(settings.host, settings.httpPort, new HttpFront(front, routes)::accept);
    room.start(Objects.requireNonNullElse(settings.publicAddress, ownAddress(settings)));
    closers.push(this::finishHands);
    openNewTables(settings.tables);
    ports.every(1_000, lobby::tellChanges);
    ports.open();
  }

  public int port() {
    return port;
  }

  public int httpPort() {
    return httpPort;
  }

  public Store store() {
    return store;
  }

  public Room room() {
    return room;
  }

  public Tally tally() {
    return house.tally();
  }

  public EntropyPool entropy() {
    return house.entropy();
  }

  /** Lets open hands finish, voids any that outlast the deadline, and stops. Seats are kept. */
  @Override
  public synchronized void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }

  private ServerAddress ownAddress(ServerSettings settings) {
    String scheme = settings.front.tls() == null ? "ws" : "wss";
    String host = settings.host.contains(":") ? "[" + settings.host + "]" : settings.host;
    return ServerAddress.newBuilder()
        .setHost(settings.host)
        .setPort(port)
        .setWebsocketUrl(scheme + "://" + host + ":" + httpPort + "/ws")
        .build();
  }

  private void openNewTables(List<TableConfig> tables) {
    Set<String> known = lobby.summaries().keySet();
    tables.stream()
        .filter(table -> !known.contains(table.getId()))
        .map(room::open)
        .toList()
        .forEach(CompletableFuture::join);
  }

  private void finishHands() {
    store
        .drain()
        .copy()
        .orTimeout(house.pace().stopMillis() + LAST_WRITES_MILLIS, MILLISECONDS)
        .exceptionally(
            failure -> {
              LOG.warn("Some hands did not end; the next start will void them");
              return null;
            })
        .join();
    front.hangUpAll(Refusal.Code.CODE_SHUTTING_DOWN, "the server is stopping");
  }
}
