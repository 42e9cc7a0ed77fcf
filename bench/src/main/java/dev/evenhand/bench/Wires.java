package dev.evenhand.bench;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.protobuf.ProtobufVarint32FrameDecoder;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Bare Netty sockets on loopback that carry varint-framed messages. */
final class Wires implements AutoCloseable {
  private static final int SETTLE_MILLIS = 40;

  private final EventLoopGroup loops;
  private CompletableFuture<?> resumed = new CompletableFuture<>();

  Wires(int threads) {
    loops = new MultiThreadIoEventLoopGroup(threads, NioIoHandler.newFactory());
  }

  /** As many threads as the SDK would take. */
  static Wires forPlayers() {
    return new Wires(Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
  }

  /** Returns the port. */
  int listen(Consumer<Channel> accepted) {
    Channel listener =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .childHandler(initializer(accepted))
            .bind("127.0.0.1", 0)
            .syncUninterruptibly()
            .channel();
    return ((InetSocketAddress) listener.localAddress()).getPort();
  }

  void connect(int port, Consumer<Channel> connected) {
    ChannelFuture connecting =
        new Bootstrap()
            .group(loops)
            .channel(NioSocketChannel.class)
            .handler(initializer(channel -> {}))
            .connect("127.0.0.1", port);
    connecting.addListener(done -> connected.accept(connecting.channel()));
  }

  /** Hands over each message, and calls {@code afterRead} when no more are waiting. */
  static void onMessage(Channel channel, Consumer<byte[]> message, Runnable afterRead) {
    channel
        .pipeline()
        .addLast(
            new ProtobufVarint32FrameDecoder(),
            new SimpleChannelInboundHandler<ByteBuf>() {
              @Override
              protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) {
                message.accept(ByteBufUtil.getBytes(frame));
              }

              @Override
              public void channelReadComplete(ChannelHandlerContext context) {
                afterRead.run();
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                var unused = context.close();
              }
            });
  }

  /** Does not flush. */
  static void write(Channel channel, byte[] message) {
    ByteBuf frame = channel.alloc().ioBuffer(message.length + 5);
    int length = message.length;
    for (; length > 0x7F; length >>>= 7) {
      frame.writeByte(length | 0x80);
    }
    var unused = channel.write(frame.writeByte(length).writeBytes(message), channel.voidPromise());
  }

  /** Stops these sockets' threads where they are, until their next {@link #turn}. */
  void pause() {
    resume();
    CompletableFuture<?> gate = new CompletableFuture<>();
    resumed = gate;
    loops.forEach(loop -> loop.execute(gate::join));
  }

  private void resume() {
    resumed.complete(null);
  }

  /** Lets paused sockets run for a while, and returns how fast a count rose once they were busy. */
  double turn(LongSupplier count, double seconds) throws InterruptedException {
    resume();
    Thread.sleep(SETTLE_MILLIS);
    double rate = Load.rate(count, seconds);
    pause();
    Thread.sleep(SETTLE_MILLIS);
    return rate;
  }

  @Override
  public void close() {
    resume();
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
  }

  private static ChannelInitializer<Channel> initializer(Consumer<Channel> ready) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        ready.accept(channel);
      }
    };
  }
}
