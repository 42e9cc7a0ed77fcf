package dev.evenhand.server.net;

import dev.evenhand.proto.Refusal;
import dev.evenhand.proto.ServerMessage;
import dev.evenhand.server.room.Lobby;
import dev.evenhand.server.room.Room;
import dev.evenhand.server.store.Store;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.ssl.SslContext;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** All of a server's player connections, whatever carries them. */
public final class Front {
  private static final byte[] TOO_MANY =
      ServerMessage.newBuilder()
          .setRefusal(
              Refusal.newBuilder()
                  .setCode(Refusal.Code.CODE_TOO_MANY_CONNECTIONS)
                  .setMessage("too many connections, in all or from your address"))
          .build()
          .toByteArray();

  private final FrontSettings settings;
  private final Room room;
  private final Store store;
  private final Lobby lobby;
  private final Admission admission;
  private final Connections connections;
  private final Map<String, Session> sessions = new ConcurrentHashMap<>();
  private final Map<String, Long> hangUps = new ConcurrentHashMap<>();

  public Front(FrontSettings settings, Room room, Store store, Lobby lobby) {
    this.settings = settings;
    this.room = room;
    this.store = store;
    this.lobby = lobby;
    admission = new Admission(settings, room, store);
    connections = new Connections(settings.limits());
  }

  /** Serves a new connection on the protobuf port. */
  public void accept(Channel channel) {
    boolean admitted = admit(channel);
    channel.pipeline().addLast(new VarintFrames(limits().frameBytes()));
    if (admitted) {
      serve(channel);
    } else if (settings.tls() == null) {
      channel.writeAndFlush(TOO_MANY).addListener(ChannelFutureListener.CLOSE);
    } else {
      // A handshake just to say no would cost what the limit is there to save.
      var unused = channel.close();
    }
  }

  /**
   * Counts a new connection on any port against the limits, and starts TLS on it. Returns false if
   * there are too many; the caller must then close it.
   */
  public boolean admit(Channel channel) {
    if (!connections.admit(channel)) {
      countHangUp(Refusal.Code.CODE_TOO_MANY_CONNECTIONS.name());
      return false;
    }
    int queued = limits().queuedBytes();
    channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark(queued, queued));
    SslContext tls = settings.tls();
    if (tls != null) {
      channel.pipeline().addLast(tls.newHandler(channel.alloc()));
    }
    return true;
  }

  /** Speaks the protocol on a channel whose pipeline reads and writes each message as a byte[]. */
  public void serve(Channel channel) {
    channel.pipeline().addLast(new Session(this, channel));
  }

  /** Ends a player's connection, if there is one, and says why. */
  public void hangUp(String player, Refusal.Code code, String message) {
    Session session = sessions.get(player);
    if (session != null) {
      session.hangUp(code, message);
    }
  }

  public void hangUpAll(Refusal.Code code, String message) {
    sessions.values().forEach(session -> session.hangUp(code, message));
  }

  public int openConnections() {
    return connections.open();
  }

  public int signedInPlayers() {
    return sessions.size();
  }

  /** How many connections the server has ended, by cause. */
  public Map<String, Long> hangUps() {
    return new TreeMap<>(hangUps);
  }

  public Limits limits() {
    return settings.limits();
  }

  Room room() {
    return room;
  }

  Store store() {
    return store;
  }

  Lobby lobby() {
    return lobby;
  }

  Admission admission() {
    return admission;
  }

  void signedIn(Session session) {
    Session earlier = sessions.put(session.player(), session);
    if (earlier != null) {
      earlier.hangUp(Refusal.Code.CODE_REPLACED, "you signed in on another connection");
    }
  }

  void ended(Session session) {
    sessions.remove(session.player(), session);
    lobby.subscribe(session, false);
  }

  void countHangUp(String cause) {
    hangUps.merge(cause, 1L, Long::sum);
  }
}
