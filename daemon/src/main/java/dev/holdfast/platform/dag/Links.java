package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.cid.Varint;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Finds the links in a block. */
public final class Links {
  private static final int CID_TAG = 42;

  /**
   * {@code declaredSize} is what a dag-pb parent claims for all below the link. Never bill on it.
   */
  public record Link(Cid cid, OptionalLong declaredSize) {
    Link(Cid cid) {
      this(cid, OptionalLong.empty());
    }
  }

  private Links() {}

  /** Empty if we cannot tell: the codec is not one that we read, or the block is malformed. */
  public static Optional<List<Link>> of(Block block) {
    long codec = block.cid().codec();
    try {
      if (codec == Codec.RAW || codec == Codec.JSON || codec == Codec.CBOR) {
        return Optional.of(List.of());
      } else if (codec == Codec.DAG_PB) {
        return Optional.of(protobuf(ByteBuffer.wrap(block.bytes())));
      } else if (codec == Codec.DAG_CBOR) {
        return Optional.of(cbor(ByteBuffer.wrap(block.bytes())));
      }
      return codec == Codec.DAG_JSON
          ? Optional.of(DeepJson.read(block.bytes(), Links::json))
          : Optional.empty();
    } catch (IllegalArgumentException | BufferUnderflowException malformed) {
      return Optional.empty();
    }
  }

  /** A node is data (field 1) and links (2). A link is a hash (1), a name (2) and a size (3). */
  private static List<Link> protobuf(ByteBuffer node) {
    var links = new ArrayList<Link>();
    while (node.hasRemaining()) {
      long key = Varint.read(node);
      ByteBuffer field = take(node, Varint.read(node));
      if (key == (2 << 3 | 2)) {
        links.add(protobufLink(field));
      } else if (key != (1 << 3 | 2)) {
        throw new IllegalArgumentException("not a dag-pb field");
      }
    }
    return links;
  }

  private static Link protobufLink(ByteBuffer link) {
    Cid cid = null;
    OptionalLong size = OptionalLong.empty();
    while (link.hasRemaining()) {
      long key = Varint.read(link);
      if (key == 3 << 3) {
        size = OptionalLong.of(Varint.read(link));
      } else {
        ByteBuffer field = take(link, Varint.read(link));
        cid = key == (1 << 3 | 2) ? Cid.read(field) : cid;
      }
    }
    if (cid == null) {
      throw new IllegalArgumentException("a link has no hash");
    }
    return new Link(cid, size);
  }

  /** dag-cbor has only definite lengths, so items can be read in a row, however they nest. */
  static List<Link> cbor(ByteBuffer in) {
    var links = new ArrayList<Link>();
    boolean tagged = false;
    while (in.hasRemaining()) {
      int head = in.get() & 0xff;
      long argument = cborArgument(head, in);
      int major = head >> 5;
      if (major == 2 || major == 3) {
        ByteBuffer string = take(in, argument);
        if (tagged && major == 2 && string.get() == 0) {
          links.add(new Link(Cid.read(string)));
        }
      }
      tagged = major == 6 && argument == CID_TAG;
    }
    return links;
  }

  static long cborArgument(int head, ByteBuffer in) {
    return switch (head & 0x1f) {
      case 24 -> in.get() & 0xffL;
      case 25 -> in.getShort() & 0xffffL;
      case 26 -> in.getInt() & 0xffffffffL;
      case 27 -> in.getLong();
      case 28, 29, 30, 31 -> throw new IllegalArgumentException("not dag-cbor");
      default -> head & 0x1f;
    };
  }

  /** A link is an object whose only key is "/", with a string for its value. */
  private static List<Link> json(JsonParser parser) {
    var links = new ArrayList<Link>();
    int matched = 0;
    String candidate = "";
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (token == JsonToken.START_OBJECT) {
        matched = 1;
      } else if (matched == 1
          && token == JsonToken.PROPERTY_NAME
          && parser.currentName().equals("/")) {
        matched = 2;
      } else if (matched == 2 && token == JsonToken.VALUE_STRING) {
        matched = 3;
        candidate = parser.getString();
      } else {
        if (matched == 3 && token == JsonToken.END_OBJECT) {
          links.add(new Link(Cid.parse(candidate)));
        }
        matched = 0;
      }
    }
    return links;
  }

  private static ByteBuffer take(ByteBuffer in, long length) {
    if (length < 0 || length > in.remaining()) {
      throw new IllegalArgumentException("a field runs past the end");
    }
    ByteBuffer field = in.slice(in.position(), (int) length);
    in.position(in.position() + (int) length);
    return field;
  }
}
