package dev.holdfast.proof.verify;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.cid.Varint;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.Links;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a small file from its checked blocks, since a gateway's own rendering proves nothing. */
final class FileBytes {
  private static final int MOST_BLOCKS = 1 << 16;
  private static final long UNIXFS_RAW = 0;
  private static final long UNIXFS_FILE = 2;

  /** The first two fields of a UnixFS message. A dag-pb node has its data as field 1. */
  private record Fields(long firstNumber, Map<Long, ByteBuffer> bytes) {
    ByteBuffer field(long number) {
      return bytes.getOrDefault(number, ByteBuffer.allocate(0));
    }
  }

  private FileBytes() {}

  /** Throws {@link IllegalArgumentException} unless the root is a file of at most that length. */
  static byte[] read(Blocks source, Cid root, int largest) {
    var file = new ByteArrayOutputStream();
    var waiting = new ArrayDeque<>(List.of(root));
    for (int read = 1; !waiting.isEmpty(); read++) {
      Cid cid = waiting.pop();
      if (cid.codec() != Codec.RAW && cid.codec() != Codec.DAG_PB) {
        throw new IllegalArgumentException("it is not a file");
      }
      Block block = source.block(cid);
      file.writeBytes(cid.codec() == Codec.RAW ? block.bytes() : data(block));
      Links.of(block).orElse(List.of()).reversed().forEach(link -> waiting.push(link.cid()));
      if (file.size() > largest || read + waiting.size() > MOST_BLOCKS) {
        throw new IllegalArgumentException("it is too large");
      }
    }
    return file.toByteArray();
  }

  private static byte[] data(Block block) {
    Fields unixfs = fields(fields(ByteBuffer.wrap(block.bytes())).field(1));
    if (unixfs.firstNumber() != UNIXFS_FILE && unixfs.firstNumber() != UNIXFS_RAW) {
      throw new IllegalArgumentException("it is not a file");
    }
    byte[] data = new byte[unixfs.field(2).remaining()];
    unixfs.field(2).get(data);
    return data;
  }

  private static Fields fields(ByteBuffer message) {
    long first = -1;
    var bytes = new HashMap<Long, ByteBuffer>();
    try {
      while (message.hasRemaining()) {
        long key = Varint.read(message);
        long value = Varint.read(message);
        if ((key & 7) == 2) {
          bytes.put(key >> 3, message.slice(message.position(), Math.toIntExact(value)));
          message.position(message.position() + (int) value);
        } else if (key == 1 << 3) {
          first = value;
        }
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException | ArithmeticException e) {
      throw new IllegalArgumentException("it is malformed", e);
    }
    return new Fields(first, bytes);
  }
}
