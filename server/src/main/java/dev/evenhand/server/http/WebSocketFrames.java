package dev.evenhand.server.http;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.codec.MessageToMessageCodec;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.List;

/** Turns binary frames into messages and back, and answers the WebSocket's own control frames. */
final class WebSocketFrames extends MessageToMessageCodec<WebSocketFrame, byte[]> {
  private boolean closing;

  WebSocketFrames() {
    super(WebSocketFrame.class, byte[].class);
  }

  @Override
  protected void encode(ChannelHandlerContext context, byte[] message, List<Object> out) {
    out.add(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(message)));
  }

  @Override
  protected void decode(ChannelHandlerContext context, WebSocketFrame frame, List<Object> out) {
    if (frame instanceof BinaryWebSocketFrame) {
      out.add(ByteBufUtil.getBytes(frame.content()));
    } else if (frame instanceof TextWebSocketFrame) {
      throw new CorruptedFrameException("send each message as a binary frame");
    } else if (frame instanceof CloseWebSocketFrame || !context.channel().isWritable()) {
      var unused = context.channel().close();
    } else if (frame instanceof PingWebSocketFrame) {
      var unused = context.writeAndFlush(new PongWebSocketFrame(frame.content().retain()));
    }
  }

  @Override
  public void close(ChannelHandlerContext context, ChannelPromise promise) {
    if (!closing) {
      closing = true;
      var unused =
          context.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
    }
    var unused = context.close(promise);
  }
}
