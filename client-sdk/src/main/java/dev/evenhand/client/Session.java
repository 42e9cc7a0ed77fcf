package dev.evenhand.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.evenhand.client.RefusedException.Reason;
import dev.evenhand.core.log.VerificationException;
import dev.evenhand.core.log.VerifierKey;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.proto.Welcome;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A client's state, which one network thread owns: the key that it has pinned, the tables that it
 * follows and the requests that it has not yet answered.
 */
final class Session {
  final Settings settings;
  final ClientThreads threads;
  final EventLoop loop;
  final Outbox outbox;
  final Servers servers;
  final Lobby lobby = new Lobby(this);
  final CrossCheck crossCheck = new CrossCheck(this);

  private final Reply<EvenhandClient> started;
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final Map<String, Follower> followers = new ConcurrentHashMap<>();
  private final Set<Reply<?>> unanswered = ConcurrentHashMap.newKeySet();
  private volatile @Nullable VerifierKey key;
  private volatile String player = "";
  private volatile @Nullable RefusedException closed;

  Session(Settings settings) {
    this.settings = settings;
    ClientThreads shared = settings.threads();
    threads = shared != null ? shared : ClientThreads.create(1, 1);
    loop = threads.network.next();
    outbox = new Outbox(loop, threads, settings);
    started = new Reply<>(threads.answers, reply -> {});
    key = settings.logKey();
    servers = new Servers(this, settings.address());
  }

  CompletableFuture<EvenhandClient> start() {
    // Made on the caller's thread, so that a clash of libraries is thrown there and is no hang.
    Connection first = new Connection(this, settings.address());
    loop.execute(
        () -> {
          servers.start(first);
          tick();
        });
    return started.future;
  }

  String player() {
    return player;
  }

  VerifierKey key() {
    return requireNonNull(key);
  }

  List<Table> tables() {
    return followers.values().stream()
        .filter(Follower::hasView)
        .map(follower -> follower.table)
        .toList();
  }

  Follower follower(String table) {
    return followers.computeIfAbsent(table, id -> new Follower(this, id));
  }

  void forget(Follower follower) {
    followers.remove(follower.id, follower);
  }

  /** Runs an application's request on the network thread. */
  <T> CompletableFuture<T> request(Consumer<Reply<T>> work) {
    Reply<T> reply = new Reply<>(threads.answers, unanswered::remove);
    try {
      loop.execute(
          () -> {
            RefusedException cause = closed;
            if (cause != null) {
              reply.fail(cause);
              return;
            }
            unanswered.add(reply);
            try {
              work.accept(reply);
            } catch (RuntimeException e) {
              reply.fail(new RefusedException(Reason.BAD_REQUEST, e.toString()));
            }
          });
    } catch (RejectedExecutionException shutDown) {
      reply.fail(Objects.requireNonNullElseGet(closed, Session::closedByCaller));
    }
    return reply.future;
  }

  void execute(Runnable task) {
    try {
      loop.execute(task);
    } catch (RejectedExecutionException shutDown) {
      stopped.complete(null);
    }
  }

  Future<?> timer(Duration delay, Runnable task) {
    return loop.schedule(
        () -> {
          if (closed == null) {
            task.run();
          }
        },
        delay.toNanos(),
        TimeUnit.NANOSECONDS);
  }

  void after(Duration delay, Runnable task) {
    if (closed == null && !loop.isShuttingDown()) {
      var unused = timer(delay, task);
    }
  }

  /** Doubles from 25 ms to 2 s, less up to half at random so that clients spread out. */
  static Duration backOff(int failures) {
    long millis = Math.min(2_000, 25L << Math.min(failures, 10));
    return Duration.ofMillis(ThreadLocalRandom.current().nextLong(millis / 2, millis));
  }

  private void tick() {
    long now = System.nanoTime();
    servers.tick(now);
    followers.values().forEach(follower -> follower.tick(now));
    after(Duration.ofMillis(Math.min(1_000, 10 + settings.patience().toMillis() / 4)), this::tick);
  }

  List<Route> routes() {
    List<Route> routes = new ArrayList<>(List.of(lobby.route));
    followers.values().forEach(follower -> routes.add(follower.route));
    return routes;
  }

  void welcomed(Connection connection, Welcome welcome) {
    boolean first = player.isEmpty();
    RefusedException unfit = pin(welcome);
    if (unfit != null) {
      stop(unfit);
      return;
    }
    player = welcome.getPlayer();
    servers.welcomed(connection, welcome.getServersList());
    for (String table : welcome.getSeatedTablesList()) {
      if (!followers.containsKey(table)) {
        follower(table).requests.join(Reply.ignored());
      }
    }
    if (first) {
      saveKeyAndStart();
    }
  }

  private @Nullable RefusedException pin(Welcome welcome) {
    try {
      VerifierKey shown = threads.checkpoints.key(welcome.getLogKey());
      if (key != null && !shown.equals(key)) {
        return new RefusedException(
            Reason.WRONG_LOG_KEY, "the server's log key is " + shown + ", not the pinned " + key);
      }
      key = shown;
    } catch (VerificationException e) {
      return new RefusedException(
          Reason.WRONG_LOG_KEY, "the server has no usable log key: " + e.getMessage());
    }
    boolean samePlayer =
        player.isEmpty() ? !welcome.getPlayer().isEmpty() : player.equals(welcome.getPlayer());
    return samePlayer
        ? null
        : new RefusedException(Reason.NOT_SIGNED_IN, "the server welcomed another player");
  }

  private void saveKeyAndStart() {
    Path file = settings.logKeyFile();
    ClientThreads.run(
        file == null ? Runnable::run : threads.disk,
        () -> {
          try {
            if (file != null) {
              AtomicFile.write(file, (key() + "\n").getBytes(UTF_8));
            }
            started.succeed(new EvenhandClient(this));
          } catch (IOException e) {
            execute(
                () ->
                    stop(new RefusedException(Reason.CLOSED, "the log key cannot be saved: " + e)));
          }
        });
  }

  void pushed(Connection connection, ServerMessage message) {
    String table =
        switch (message.getKindCase()) {
          case HAND_COMMITTED -> message.getHandCommitted().getTable();
          case HAND_UPDATE -> message.getHandUpdate().getTable();
          case HAND_ENDED -> message.getHandEnded().getTable();
          case TABLE_STATE -> message.getTableState().getConfig().getId();
          case TABLE_LOST -> message.getTableLost().getTable();
          case SAID -> message.getSaid().getTable();
          default -> "";
        };
    Follower follower = followers.get(table);
    if (follower != null && follower.route.uses(connection)) {
      follower.receive(message);
    } else if (message.hasServerList()) {
      servers.learn(message.getServerList().getServersList());
    } else if (message.hasTableList()) {
      outbox.emit(new Event.LobbyChanged(Views.lobby(message.getTableList())));
    }
  }

  CompletableFuture<Void> close() {
    execute(() -> stop(closedByCaller()));
    return stopped.thenRunAsync(() -> {}, task -> ClientThreads.run(threads.answers, task));
  }

  static RefusedException closedByCaller() {
    return new RefusedException(Reason.CLOSED, "the client was closed");
  }

  boolean isClosed() {
    return closed != null;
  }

  void stop(RefusedException cause) {
    if (closed != null) {
      return;
    }
    closed = cause;
    started.fail(cause);
    lobby.route.close(cause);
    List.copyOf(followers.values()).forEach(follower -> follower.end(cause));
    servers.close(cause);
    List.copyOf(unanswered).forEach(reply -> reply.fail(cause));
    var unused =
        outbox
            .close(new Event.Closed(cause.reason(), String.valueOf(cause.getMessage())))
            .thenRun(
                () -> {
                  stopped.complete(null);
                  if (settings.threads() == null) {
                    threads.close();
                  }
                });
  }
}
