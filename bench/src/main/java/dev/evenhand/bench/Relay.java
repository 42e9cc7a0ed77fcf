package dev.evenhand.bench;

import dev.evenhand.bench.Recording.Message;
import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * A recording played over and over between bare Netty sockets, with no parsing, rules, hashing or
 * storage at either end. Each end sends a message as soon as all that came before it has arrived,
 * with one flush for each socket in each step. A table's six sockets share a thread.
 */
final class Relay implements AutoCloseable {
  private final List<Wires> wires = new ArrayList<>();
  private final LongAdder messagesPassed = new LongAdder();
  private final Wires players = Wires.forPlayers();
  private final Recording recording;

  Relay(Recording recording, int tables) {
    this.recording = recording;
    int cores = Runtime.getRuntime().availableProcessors();
    for (int i = 0; i < cores; i++) {
      wires.add(new Wires(1));
    }
    wires.add(players);
    List<List<Message>> scripts = new ArrayList<>();
    for (int player = 0; player < Rooms.SEATS; player++) {
      int own = player;
      scripts.add(recording.messages().stream().filter(message -> message.player == own).toList());
    }
    for (int table = 0; table < tables; table++) {
      End house = new End(recording.messages(), true, Rooms.SEATS);
      for (int player = 0; player < Rooms.SEATS; player++) {
        int own = player;
        int port = wires.get(table % cores).listen(channel -> house.attach(own, channel));
        players.connect(port, channel -> new End(scripts.get(own), false, 1).attach(own, channel));
      }
    }
  }

  /** Plays for this long, and then rests. Returns the hands a second. */
  double turn(double seconds) throws InterruptedException {
    return players.turn(messagesPassed::sum, seconds) / recording.messagesPerHand();
  }

  @Override
  public void close() {
    wires.forEach(Wires::close);
  }

  /** The house's end of one table, or one player's. */
  private final class End {
    private final List<Message> script;
    private final boolean isHouse;
    private final Channel[] channels = new Channel[Rooms.SEATS];
    private final int[] arrived = new int[Rooms.SEATS];
    private int unattached;
    private int next;

    End(List<Message> script, boolean isHouse, int sockets) {
      this.script = script;
      this.isHouse = isHouse;
      unattached = sockets;
    }

    void attach(int player, Channel channel) {
      channels[player] = channel;
      unattached--;
      Wires.onMessage(channel, bytes -> arrived[player]++, this::step);
      channel.eventLoop().execute(this::step);
    }

    private void step() {
      int toFlush = 0;
      int passed = 0;
      for (; unattached == 0; next = (next + 1) % script.size(), passed++) {
        Message message = script.get(next);
        if (message.fromServer == isHouse) {
          Wires.write(channels[message.player], message.bytes);
          toFlush |= 1 << message.player;
        } else if (arrived[message.player] > 0) {
          arrived[message.player]--;
        } else {
          break;
        }
      }
      for (; toFlush != 0; toFlush &= toFlush - 1) {
        channels[Integer.numberOfTrailingZeros(toFlush)].flush();
      }
      messagesPassed.add(isHouse ? passed : 0);
    }
  }
}
