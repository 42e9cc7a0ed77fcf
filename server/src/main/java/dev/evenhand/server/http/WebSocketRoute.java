package dev.evenhand.server.http;

import dev.evenhand.proto.ServerAddress;
import dev.evenhand.server.net.Front;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshakerFactory;
import io.netty.handler.timeout.IdleStateHandler;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** The player protocol at {@code /ws}: one message to a binary frame. */
public final class WebSocketRoute implements Route {
  private final Front front;
  private final List<String> origins;
  private final Supplier<List<ServerAddress>> servers;

  /** Admits pages from this server, from the room's other servers and from these origins. */
  public WebSocketRoute(Front front, List<String> origins, Supplier<List<ServerAddress>> servers) {
    this.front = front;
    this.origins = List.copyOf(origins);
    this.servers = servers;
  }

  @Override
  public boolean serve(ChannelHandlerContext context, FullHttpRequest request, String path) {
    if (!path.equals("/ws")) {
      return false;
    }
    if (!isAllowed(request)) {
      Responses.send(context, Responses.text(HttpResponseStatus.FORBIDDEN, "origin not allowed"));
    } else if (!"13".equals(request.headers().get(HttpHeaderNames.SEC_WEBSOCKET_VERSION))) {
      var unused =
          WebSocketServerHandshakerFactory.sendUnsupportedVersionResponse(context.channel());
    } else {
      upgrade(context, request);
    }
    return true;
  }

  private void upgrade(ChannelHandlerContext context, FullHttpRequest request) {
    int maxBytes = front.limits().frameBytes();
    WebSocketDecoderConfig config =
        WebSocketDecoderConfig.newBuilder()
            .maxFramePayloadLength(maxBytes)
            .closeOnProtocolViolation(false)
            .build();
    try {
      var unused =
          new WebSocketServerHandshaker13("/ws", null, config)
              .handshake(context.channel(), request);
    } catch (WebSocketHandshakeException e) {
      Responses.send(
          context, Responses.text(HttpResponseStatus.BAD_REQUEST, "not a WebSocket request"));
      return;
    }
    ChannelPipeline pipeline = context.pipeline();
    pipeline.remove(HttpServerKeepAliveHandler.class);
    pipeline.remove(IdleStateHandler.class);
    pipeline.remove(context.handler());
    pipeline.addLast(new WebSocketFrameAggregator(maxBytes), new WebSocketFrames());
    front.serve(context.channel());
  }

  /** Only browsers send an origin, and only they can be led here by someone else's page. */
  private boolean isAllowed(FullHttpRequest request) {
    String origin = request.headers().get(HttpHeaderNames.ORIGIN);
    return origin == null
        || origins.stream().anyMatch(origin::equalsIgnoreCase)
        || authority(origin).equalsIgnoreCase(request.headers().get(HttpHeaderNames.HOST))
        || servers.get().stream()
            .anyMatch(server -> authority(server.getWebsocketUrl()).equals(authority(origin)));
  }

  private static String authority(String url) {
    return url.replaceFirst("^[a-zA-Z]+://([^/]*).*", "$1").toLowerCase(Locale.ROOT);
  }
}
