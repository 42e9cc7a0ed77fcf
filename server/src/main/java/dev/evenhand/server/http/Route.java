package dev.evenhand.server.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.FullHttpRequest;

/** Some of the paths on the HTTP port. */
@FunctionalInterface
public interface Route {
  /**
   * Answers a request, now or later, or returns false if its path is not this route's. It runs on
   * an event loop, and the request is released when it returns.
   */
  boolean serve(ChannelHandlerContext context, FullHttpRequest request, String path);
}
