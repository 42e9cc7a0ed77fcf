package dev.evenhand.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageCodec;
import io.netty.handler.codec.TooLongFrameException;
import java.util.List;

/**
 * Frames that start with their length as a varint. Netty's own decoder would buffer a frame of any
 * length; this one refuses a long frame from its first bytes.
 */
final class VarintFrames extends ByteToMessageCodec<byte[]> {
  private final int maxBytes;

  VarintFrames(int maxBytes) {
    super(byte[].class);
    this.maxBytes = maxBytes;
  }

  @Override
  protected void encode(ChannelHandlerContext context, byte[] message, ByteBuf out) {
    out.ensureWritable(message.length + 5);
    int length = message.length;
    for (; length > 0x7F; length >>>= 7) {
      out.writeByte(length | 0x80);
    }
    out.writeByte(length).writeBytes(message);
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    long length = 0;
    for (int i = 0; i < in.readableBytes(); i++) {
      byte next = in.getByte(in.readerIndex() + i);
      length |= (next & 0x7FL) << (7 * i);
      if (length > maxBytes || (i == 4 && next < 0)) {
        in.skipBytes(in.readableBytes());
        throw new TooLongFrameException("a message may have " + maxBytes + " bytes at most");
      }
      if (next >= 0) {
        if (in.readableBytes() > i + length) {
          byte[] frame = new byte[(int) length];
          in.skipBytes(i + 1).readBytes(frame);
          out.add(frame);
        }
        return;
      }
    }
  }
}
