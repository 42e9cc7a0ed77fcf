package dev.evenhand.audit.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenhand.audit.house.TestRoom;
import dev.evenhand.proto.VoidReason;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
  @TempDir Path directory;

  @Test
  void givesTheEndedHandsOfEveryShardInOrder() {
    TestRoom room = new TestRoom(1);
    room.log().open(TestRoom.table("a", "NT", 6)).fill().play(2).commit();
    room.addShard()
        .start(room.hardware())
        .open(TestRoom.table("b", "F2L3D", 6))
        .fill()
        .play(1)
        .commit()
        .abort(VoidReason.VOID_REASON_STOPPED);
    Export export = Export.open(room.export(directory));

    List<String> hands = new ArrayList<>();
    AtomicLong read = new AtomicLong();
    export.forEachHand(hand -> hands.add(hand + " " + hand.end().getKindCase()), read::set);

    assertThat(hands)
        .containsExactly(
            "EndedHand[a/1] HAND_CLOSE",
            "EndedHand[a/2] HAND_CLOSE",
            "EndedHand[b/1] HAND_CLOSE",
            "EndedHand[b/2] HAND_VOID");
    assertThat(read).hasValue(export.bytes());
  }
}
