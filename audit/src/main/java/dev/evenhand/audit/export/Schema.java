package dev.evenhand.audit.export;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.Parser;
import com.google.protobuf.WireFormat;
import java.io.EOFException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A protobuf parser that forgives nothing. An ordinary one skips unknown fields, lets a later value
 * replace an earlier one and cuts numbers down to size, so signed bytes could say more than the
 * audit reads.
 */
public final class Schema<M> {
  /** Bounds the memory that one message can take once it is parsed. */
  private static final int MAX_REPEATS = 100_000;

  private final Shape shape;
  private final Parser<M> parser;

  private Schema(Descriptor type, Parser<M> parser) {
    shape = new Shape(type);
    this.parser = parser;
  }

  /** For a type that does not contain itself, and whose field numbers are below 64. */
  public static <M> Schema<M> of(Descriptor type, Parser<M> parser) {
    return new Schema<>(type, parser);
  }

  /**
   * Returns the message.
   *
   * @throws DamagedExportException at an unknown field or enum value, a single field given twice or
   *     a number too large for its type, at any depth
   */
  public M parse(byte[] bytes) {
    try {
      if (shape.scan(new Cursor(bytes), bytes.length) > MAX_REPEATS) {
        throw shape.damaged("over " + MAX_REPEATS + " repeated items");
      }
      return parser.parseFrom(bytes);
    } catch (IOException e) {
      throw shape.damaged("bytes that are not protobuf");
    }
  }

  /** The fields of one message type, by number. */
  private static final class Shape {
    private final String name;
    private final Field[] fields = new Field[Long.SIZE];

    Shape(Descriptor type) {
      name = type.getName();
      type.getFields().forEach(field -> fields[field.getNumber()] = new Field(field));
    }

    /** Reads up to the end, and returns how many repeated items it met. */
    int scan(Cursor in, int end) throws IOException {
      long seen = 0;
      int repeats = 0;
      while (in.at < end) {
        long tag = in.varint(end);
        Field field = tag >>> 3 < fields.length ? fields[(int) (tag >>> 3)] : null;
        if (field == null) {
          throw damaged("the unknown field " + (tag >>> 3));
        }
        if ((seen & field.slot) != 0) {
          throw damaged("a second value at " + field.descriptor.getName());
        }
        seen |= field.slot;
        repeats += field.slot == 0 ? 1 : 0;
        if ((tag & 7) != field.wireType) {
          repeats += packed(in, end, field, tag & 7);
        } else if (field.message != null) {
          repeats += field.message.scan(in, in.endOf(in.varint(end), end));
        } else {
          value(in, end, field);
        }
      }
      return repeats;
    }

    private int packed(Cursor in, int end, Field field, long wireType) throws IOException {
      if (wireType != WireFormat.WIRETYPE_LENGTH_DELIMITED || !field.descriptor.isPackable()) {
        throw damaged("the wrong wire type for " + field.descriptor.getName());
      }
      int values = 0;
      for (int last = in.endOf(in.varint(end), end); in.at < last; values++) {
        value(in, last, field);
      }
      return values;
    }

    private void value(Cursor in, int end, Field field) throws IOException {
      if (field.wireType == WireFormat.WIRETYPE_FIXED64) {
        in.at = in.endOf(Long.BYTES, end);
        return;
      }
      long number = in.varint(end);
      if (field.wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
        in.at = in.endOf(number, end);
      } else if (Long.compareUnsigned(number, field.largest) > 0) {
        throw damaged("the unknown value " + number + " for " + field.descriptor.getName());
      }
    }

    DamagedExportException damaged(String what) {
      return new DamagedExportException(name + " with " + what);
    }
  }

  /** A place in the bytes. Nothing is read past the end of the message that it is in. */
  private static final class Cursor {
    private final byte[] bytes;
    int at;

    Cursor(byte[] bytes) {
      this.bytes = bytes;
    }

    /** Refuses bits past the 64th, which protobuf's own reader would drop. */
    long varint(int end) throws IOException {
      return at < end && bytes[at] >= 0 ? bytes[at++] : longVarint(end);
    }

    private long longVarint(int end) throws IOException {
      long value = 0;
      for (int shift = 0; at < end; shift += 7) {
        byte next = bytes[at++];
        if (shift == 63 && (next & ~1) != 0) {
          break;
        }
        value |= (next & 0x7FL) << shift;
        if (next >= 0) {
          return value;
        }
      }
      throw new EOFException();
    }

    /** Where a value of this length ends. */
    int endOf(long length, int end) throws IOException {
      if (length < 0 || length > end - at) {
        throw new EOFException();
      }
      return at + (int) length;
    }
  }

  private static final class Field {
    final FieldDescriptor descriptor;
    final int wireType;
    final @Nullable Shape message;

    /** The bit that says it has been seen: shared within a oneof, and none if it may repeat. */
    final long slot;

    /** Unsigned. Every enum of the schema counts from 0 with no gap. */
    final long largest;

    Field(FieldDescriptor field) {
      descriptor = field;
      wireType = field.getLiteType().getWireType();
      boolean nested = field.getType() == FieldDescriptor.Type.MESSAGE;
      message = nested ? new Shape(field.getMessageType()) : null;
      OneofDescriptor oneof = field.getContainingOneof();
      slot = field.isRepeated() ? 0 : 1L << (oneof == null ? field : oneof.getField(0)).getNumber();
      largest =
          switch (field.getType()) {
            case BOOL -> 1;
            case ENUM -> field.getEnumType().getValues().size() - 1;
            case UINT32 -> 0xFFFF_FFFFL;
            default -> -1;
          };
    }
  }
}
