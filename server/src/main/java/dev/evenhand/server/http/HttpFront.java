package dev.evenhand.server.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.evenhand.server.net.Front;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.util.List;

/** Serves connections on the HTTP port, under the same limits as the protobuf port. */
public final class HttpFront {
  private final Front front;
  private final List<Route> routes;

  public HttpFront(Front front, List<Route> routes) {
    this.front = front;
    this.routes = List.copyOf(routes);
  }

  public void accept(Channel channel) {
    if (!front.admit(channel)) {
      var unused = channel.close();
      return;
    }
    // The idle handler comes after the aggregator, so a request that trickles in does not count.
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(),
            new HttpServerKeepAliveHandler(),
            new HttpObjectAggregator(front.limits().frameBytes(), true),
            new IdleStateHandler(0, 0, front.limits().idleMillis(), MILLISECONDS),
            new Dispatcher());
  }

  private final class Dispatcher extends SimpleChannelInboundHandler<FullHttpRequest> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
      if (!context.channel().isWritable()) {
        var unused = context.close();
      } else if (request.decoderResult().isFailure()) {
        FullHttpResponse response = Responses.text(HttpResponseStatus.BAD_REQUEST, "bad request");
        HttpUtil.setKeepAlive(response, false);
        Responses.send(context, response);
      } else {
        String path = new QueryStringDecoder(request.uri()).rawPath();
        if (routes.stream().noneMatch(route -> route.serve(context, request, path))) {
          Responses.send(context, Responses.text(HttpResponseStatus.NOT_FOUND, "not found"));
        }
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof IdleStateEvent) {
        var unused = context.close();
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      var unused = context.close();
    }
  }
}
