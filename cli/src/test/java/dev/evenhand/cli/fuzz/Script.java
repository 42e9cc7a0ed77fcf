package dev.evenhand.cli.fuzz;

import static dev.evenhand.cli.simulated.SimulatedRoom.TABLE;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.evenhand.cli.simulated.Player;
import dev.evenhand.cli.simulated.SimulatedRoom;
import dev.evenhand.cli.testing.TestServer;
import dev.evenhand.core.rules.VariantCode;
import dev.evenhand.proto.Act;
import dev.evenhand.proto.AdminAct;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.Rules;
import dev.evenhand.proto.SitIn;
import dev.evenhand.proto.SitOut;
import dev.evenhand.proto.TableConfig;
import dev.evenhand.proto.TopUp;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Random;
import java.util.concurrent.CompletableFuture;

/**
 * Reads any bytes as a table's settings and then as steps, for six players, an operator, the clock
 * and the disk. A step is one byte, with the player in its top three bits, and its arguments.
 */
@SuppressWarnings("EnumOrdinal") // A script names each step by its number.
final class Script {
  private static final int PLAYERS = 6;
  private static final int MAX_STEPS = 400;
  private static final long[] AMOUNTS = {
    1_000, 200, 2_000, 0, 1, 10, 15, 20, 199, 2_001, -1, 1L << 32, Long.MAX_VALUE, Long.MIN_VALUE
  };
  private static final long[] WAITS_MILLIS = {3_000, 1, 499, 5_000, 20_001, 61_000, 600_000};

  private enum Step {
    PLAY,
    PLAY_ON,
    SIT,
    WAIT,
    MESSAGE,
    ACT,
    JOIN,
    LEAVE,
    TOP_UP,
    SIT_OUT,
    SIT_IN,
    OPTIONS,
    OFFER,
    REVEAL,
    DISCONNECT,
    RECONNECT,
    HOLD_WRITES,
    LAND_ONE,
    FAIL_OVER,
    ADMINISTER,
    REOPEN
  }

  private final ByteArrayInputStream bytes;
  private final Player[] players = new Player[PLAYERS];
  private SimulatedRoom room;

  Script(byte[] input) {
    bytes = new ByteArrayInputStream(input);
  }

  /** A few honest players and hands of one variant. */
  static byte[] honest(int variant, int players, int hands) {
    Random random = new Random(variant);
    ByteArrayOutputStream script = new ByteArrayOutputStream();
    script.writeBytes(new byte[] {(byte) variant, (byte) (variant * 5)});
    for (int player = 0; player < players; player++) {
      script.writeBytes(new byte[] {(byte) (player << 5 | Step.SIT.ordinal()), 0, 0});
    }
    for (int hand = 0; hand < hands; hand++) {
      script.writeBytes(new byte[] {(byte) Step.PLAY_ON.ordinal(), (byte) random.nextInt(256), 99});
      script.writeBytes(new byte[] {(byte) Step.WAIT.ordinal(), 0});
    }
    return script.toByteArray();
  }

  /** The step that sends a message as it is, from the first player. */
  static byte[] sending(ClientMessage message) {
    ByteArrayOutputStream script = new ByteArrayOutputStream();
    script.write(Step.MESSAGE.ordinal());
    script.write(message.getSerializedSize());
    script.writeBytes(message.toByteArray());
    return script.toByteArray();
  }

  /** Plays the script, then lets the room finish, and returns it. */
  SimulatedRoom play() {
    try (SimulatedRoom opened = new SimulatedRoom(table())) {
      room = opened;
      for (int steps = 0; steps < MAX_STEPS && bytes.available() > 0; steps++) {
        int code = next();
        take(Step.values()[(code & 31) % Step.values().length], (code >> 5) % PLAYERS);
      }
      room.finish();
      return room;
    }
  }

  Player player(int number) {
    if (players[number] == null) {
      players[number] = room.guest("player-" + number);
    }
    return players[number];
  }

  private TableConfig.Builder table() {
    String code = VariantCode.PHH.get(next() % VariantCode.PHH.size());
    int flags = next();
    TableConfig.Builder table = TestServer.table(TABLE, code, (flags & 16) == 0 ? PLAYERS : 3);
    table.setMinBuyIn((flags & 32) == 0 ? 200 : 10).setMaxBuyIn(2_000);
    Rules.Builder rules = table.getRulesBuilder().setRakeBasisPoints((flags & 1) * 500);
    if (code.equals("NT") || code.equals("PO")) {
      rules.setStraddles((flags & 2) == 0).setRunItTwice((flags & 4) == 0).setAnte(flags >> 3 & 1);
    }
    return table;
  }

  private void take(Step step, int number) {
    Player player = player(number);
    ClientMessage.Builder request = ClientMessage.newBuilder();
    switch (step) {
      case PLAY -> room.play(next());
      case PLAY_ON -> playOn(new Random(next()), next());
      case SIT -> player.sit((byte) next(), amount());
      case WAIT -> room.pass(WAITS_MILLIS[next() % WAITS_MILLIS.length]);
      case MESSAGE -> sendIfItParses(player, next(next()));
      case ACT -> player.send(request.setAct(anyAction(player)));
      case JOIN -> player.join();
      case LEAVE -> player.leave();
      case TOP_UP ->
          player.send(request.setTopUp(TopUp.newBuilder().setTable(TABLE).setAmount(amount())));
      case SIT_OUT -> player.send(request.setSitOut(SitOut.newBuilder().setTable(TABLE)));
      case SIT_IN -> player.send(request.setSitIn(SitIn.newBuilder().setTable(TABLE)));
      case OPTIONS -> player.setOptions(flag(), flag());
      case OFFER -> player.offerSeedHash(flag());
      case REVEAL -> player.revealSeed();
      case DISCONNECT -> player.disconnect();
      case RECONNECT -> {
        players[number] = room.guest("player-" + number);
        players[number].join();
      }
      case HOLD_WRITES -> room.holdWrites(flag());
      case LAND_ONE -> room.landOne();
      case FAIL_OVER -> room.failOver(next() % 4);
      case ADMINISTER -> settle(room.room().administer(adminAct(number)));
      case REOPEN -> settle(room.room().open(table().build()));
    }
  }

  /** Mostly calls and checks, so that hands get to their later streets. */
  private void playOn(Random choices, int moves) {
    int left = moves;
    while (left-- > 0 && room.play(choices.nextInt(3) == 0 ? choices.nextInt(256) : 7)) {
      // Each call makes one move.
    }
  }

  private Act.Builder anyAction(Player player) {
    Act.Builder act = player.action().setKindValue(next() % 12).setAmount(amount());
    return act.setDiscards(ByteString.copyFrom(next(next() % 8)));
  }

  private AdminAct adminAct(int player) {
    AdminAct.Builder act = AdminAct.newBuilder().setTable(TABLE).setKindValue(1 + next() % 4);
    boolean namesPlayer = act.getKind() == AdminAct.Kind.KIND_REMOVE_PLAYER;
    return act.setPlayer(namesPlayer ? "player-" + player : "").build();
  }

  /** An operator's request may be refused. */
  private void settle(CompletableFuture<Void> unused) {
    room.pass(0);
  }

  /** Bytes that do not parse are for the frames target. */
  private static void sendIfItParses(Player player, byte[] message) {
    try {
      player.send(ClientMessage.parseFrom(message).toBuilder());
    } catch (InvalidProtocolBufferException e) {
      player.send(ClientMessage.newBuilder());
    }
  }

  private long amount() {
    int code = next();
    return code < 128 ? AMOUNTS[code % AMOUNTS.length] : (code - 128L) << 8 | next();
  }

  private boolean flag() {
    return next() % 2 == 0;
  }

  private int next() {
    return Math.max(0, bytes.read());
  }

  private byte[] next(int count) {
    byte[] some = new byte[Math.min(count, bytes.available())];
    bytes.readNBytes(some, 0, some.length);
    return some;
  }
}
