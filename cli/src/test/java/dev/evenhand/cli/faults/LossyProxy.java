package dev.evenhand.cli.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;

/** Stands on loopback before PostgreSQL, and can lose its reply to a commit of log entries. */
final class LossyProxy implements AutoCloseable {
  enum Loss {
    /** The connection breaks in place of the reply. */
    HANG_UP,
    /** The connection stays open, and nothing more comes. */
    SILENCE
  }

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicReference<Loss> next = new AtomicReference<>();

  LossyProxy(int databasePort) throws IOException {
    inBackground(
        () -> {
          while (true) {
            Socket client = listener.accept();
            inBackground(() -> relay(client, databasePort));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Returns once a transaction has landed and its reply has been lost. */
  void loseAReply(Loss how) {
    next.set(how);
    Patience.await("a commit").until(() -> next.get() == null);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }

  private void relay(Socket client, int databasePort) throws IOException {
    try (client;
        Socket database = new Socket(InetAddress.getLoopbackAddress(), databasePort)) {
      client.setTcpNoDelay(true);
      database.setTcpNoDelay(true);
      inBackground(
          () -> {
            try (database) {
              client.getInputStream().transferTo(database.getOutputStream());
            }
          });
      if (relayReplies(database, client) == Loss.SILENCE) {
        database.getInputStream().transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  /** Each reply is a type, a length and a body. Type 'C' names the command that is complete. */
  private Loss relayReplies(Socket database, Socket client) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(database.getInputStream()));
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(client.getOutputStream()));
    boolean inserted = false;
    while (true) {
      byte type = in.readByte();
      byte[] body = in.readNBytes(in.readInt() - 4);
      String command = type == 'C' ? new String(body, ISO_8859_1) : "";
      inserted |= command.startsWith("INSERT");
      if (command.startsWith("COMMIT")) {
        Loss loss = inserted ? next.getAndSet(null) : null;
        if (loss != null) {
          return loss;
        }
        inserted = false;
      }
      out.writeByte(type);
      out.writeInt(body.length + 4);
      out.write(body);
      if (in.available() == 0) {
        out.flush();
      }
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private void inBackground(Work work) {
    threads.execute(
        () -> {
          try {
            work.run();
          } catch (IOException closed) {
            // That is how each connection ends.
          }
        });
  }
}
