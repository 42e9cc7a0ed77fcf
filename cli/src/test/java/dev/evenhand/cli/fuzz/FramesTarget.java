package dev.evenhand.cli.fuzz;

import static dev.evenhand.proto.Refusal.Code.CODE_SHUTTING_DOWN_VALUE;
import static dev.evenhand.proto.Refusal.Code.CODE_UNSUPPORTED_VERSION_VALUE;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.evenhand.cli.simulated.Player;
import dev.evenhand.cli.simulated.SimulatedRoom;
import dev.evenhand.cli.testing.TestServer;
import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.ServerMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sends any bytes down a new connection, in pieces of the size that the first one gives. The server
 * must find in them the frames that protobuf's own reader finds, or hang up and say why.
 */
final class FramesTarget implements Target {
  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    stream.write(7);
    for (ClientMessage request : Requests.all()) {
      request.writeDelimitedTo(stream);
      seeds.add(stream.toByteArray());
    }
    return seeds;
  }

  @Override
  public void run(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    int piece = 1 + (input[0] & 0xFF);
    try (SimulatedRoom room = new SimulatedRoom(TestServer.table(SimulatedRoom.TABLE, "NT", 6))) {
      Player player = room.connect();
      for (int from = 1; from < input.length; from += piece) {
        player.sendBytes(Arrays.copyOfRange(input, from, Math.min(input.length, from + piece)));
      }
      room.finish();
      List<ServerMessage> received = player.received();
      if (player.isConnected()) {
        assertThat(received.stream().map(ServerMessage::getRequestId).filter(id -> id != 0))
            .containsExactlyInAnyOrderElementsOf(requestIds(input));
      } else {
        assertThat(received.get(received.size() - 1).getRefusal().getCodeValue())
            .isBetween(CODE_UNSUPPORTED_VERSION_VALUE, CODE_SHUTTING_DOWN_VALUE);
      }
    }
  }

  /** Of the whole frames. If one is not a message, the server should have hung up: this throws. */
  private static List<Long> requestIds(byte[] input) throws IOException {
    List<Long> ids = new ArrayList<>();
    CodedInputStream in = CodedInputStream.newInstance(input, 1, input.length - 1);
    while (true) {
      byte[] frame;
      try {
        frame = in.readByteArray();
      } catch (InvalidProtocolBufferException cutShort) {
        return ids.stream().filter(id -> id != 0).toList();
      }
      ids.add(ClientMessage.parseFrom(frame).getRequestId());
    }
  }
}
