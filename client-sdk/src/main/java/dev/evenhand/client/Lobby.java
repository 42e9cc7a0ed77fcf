package dev.evenhand.client;

import dev.evenhand.proto.ClientMessage;
import dev.evenhand.proto.GetWallet;
import dev.evenhand.proto.ListTables;
import dev.evenhand.proto.TableList;
import java.util.ArrayList;
import java.util.List;

/** The requests that any server of the room can answer. */
final class Lobby {
  private static final int MAX_TABLES = 1_000_000;

  final Route route;
  private boolean watching;

  Lobby(Session session) {
    route = new Route(session, null);
  }

  void list(Reply<List<TableInfo>> reply) {
    page("", new ArrayList<>(), reply);
  }

  private void page(String after, List<TableInfo> tables, Reply<List<TableInfo>> reply) {
    route.send(
        new Call(
            listing(after),
            Call.Retry.ALWAYS,
            answer -> {
              TableList page = answer.getTableList();
              tables.addAll(Views.lobby(page));
              if (page.getMore() && page.getTablesCount() > 0 && tables.size() < MAX_TABLES) {
                page(tables.get(tables.size() - 1).id(), tables, reply);
              } else {
                reply.succeed(List.copyOf(tables));
              }
            },
            reply::fail));
  }

  void watch(boolean on, Reply<Void> reply) {
    watching = on;
    route.send(Call.of(listing(""), Call.Retry.ALWAYS, reply));
  }

  /** A subscription ends with its connection. */
  void connected() {
    if (watching) {
      watch(true, Reply.ignored());
    }
  }

  private ClientMessage.Builder listing(String after) {
    return ClientMessage.newBuilder()
        .setListTables(ListTables.newBuilder().setAfter(after).setSubscribe(watching));
  }

  void wallet(Reply<Long> reply) {
    ClientMessage.Builder request =
        ClientMessage.newBuilder().setGetWallet(GetWallet.getDefaultInstance());
    route.send(
        new Call(
            request,
            Call.Retry.ALWAYS,
            answer -> reply.succeed(answer.getWallet().getBalance()),
            reply::fail));
  }
}
