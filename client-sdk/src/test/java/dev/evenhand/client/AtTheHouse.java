package dev.evenhand.client;

import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.HandEvent;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A test with a scripted house, its hold'em table, and one client. */
abstract class AtTheHouse {
  House house;
  Felt felt;
  Player ann;
  Table table;

  @BeforeEach
  void openHouse() throws IOException {
    house = new House(1);
    felt = house.table("main", "NT");
  }

  @AfterEach
  void closeHouse() throws IOException {
    if (ann != null) {
      ann.close();
    }
    house.close();
  }

  Felt seated() {
    return seated(builder -> builder);
  }

  Felt seated(UnaryOperator<ClientBuilder> settings) {
    ann = new Player(house, settings);
    table = ann.client.sit("main", 1000).join();
    return felt;
  }

  /** Keeps the client out while the house does something, and waits until it is back. */
  void whileAway(Runnable deed) {
    long joins = house.count(ClientMessage::hasJoin);
    house.lockOutFor(deed);
    Player.until(() -> house.count(ClientMessage::hasJoin) > joins);
  }

  void tamperWithEvents(Consumer<HandEvent.Builder> change) {
    house.tamper =
        message -> {
          if (message.hasHandUpdate()) {
            message.getHandUpdateBuilder().getEventsBuilderList().forEach(change);
          }
        };
  }
}
