package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.cid.Varint;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Reads the start of a file from its blocks, with bounded work. A few blocks that link to each
 * other many times make a file that IPFS nodes never finish reading.
 */
public final class FileBytes {
  /** A block counts each time that it is linked. */
  public static final int MOST_BLOCKS = 1 << 16;

  private static final long UNIXFS_RAW = 0;
  private static final long UNIXFS_DIRECTORY = 1;
  private static final long UNIXFS_FILE = 2;
  private static final long UNIXFS_SHARD = 5;

  /** What was to be read as a file is a directory. */
  public static final class Directory extends IllegalArgumentException {
    private Directory() {
      super("the root is a directory");
    }
  }

  private record Part(ByteBuffer data, List<Links.Link> links) {}

  /** The first two fields of a UnixFS message. A dag-pb node has its data as field 1. */
  private record Fields(long firstNumber, Map<Long, ByteBuffer> bytes) {
    ByteBuffer field(long number) {
      return bytes.getOrDefault(number, ByteBuffer.allocate(0));
    }
  }

  private FileBytes() {}

  /**
   * At most {@code length} bytes, and fewer if they take over {@code mostFetched} distinct blocks.
   *
   * @throws IllegalArgumentException with a clause that says why the root is no readable file
   */
  public static byte[] start(Function<Cid, Block> source, Cid root, int length, int mostFetched) {
    var file = new ByteArrayOutputStream();
    var parts = new HashMap<Cid, Part>();
    var waiting = new ArrayDeque<>(List.of(root));
    for (int read = 1;
        !waiting.isEmpty() && file.size() < length && parts.size() < mostFetched;
        read++) {
      Part part = parts.computeIfAbsent(waiting.pop(), cid -> part(source, cid));
      byte[] data = new byte[Math.min(part.data().remaining(), length - file.size())];
      part.data().get(0, data);
      file.writeBytes(data);
      part.links().reversed().forEach(link -> waiting.push(link.cid()));
      if (read + waiting.size() > MOST_BLOCKS) {
        throw new IllegalArgumentException("the root has more than " + MOST_BLOCKS + " blocks");
      }
    }
    return file.toByteArray();
  }

  private static Part part(Function<Cid, Block> source, Cid cid) {
    if (cid.codec() == Codec.RAW) {
      return new Part(ByteBuffer.wrap(source.apply(cid).bytes()), List.of());
    }
    if (cid.codec() != Codec.DAG_PB) {
      throw new IllegalArgumentException("the root is not a file");
    }
    Block block = source.apply(cid);
    Fields unixfs = fields(fields(ByteBuffer.wrap(block.bytes())).field(1));
    if (unixfs.firstNumber() == UNIXFS_DIRECTORY || unixfs.firstNumber() == UNIXFS_SHARD) {
      throw new Directory();
    }
    if (unixfs.firstNumber() != UNIXFS_FILE && unixfs.firstNumber() != UNIXFS_RAW) {
      throw new IllegalArgumentException("the root is not a file");
    }
    List<Links.Link> links = Links.of(block).orElse(List.of());
    // Kubo passes over the data of a node that has links. A copy lets go of the rest of the block.
    ByteBuffer data = links.isEmpty() ? unixfs.field(2) : ByteBuffer.allocate(0);
    return new Part(ByteBuffer.allocate(data.remaining()).put(data).flip(), links);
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
      throw new IllegalArgumentException("the root is a malformed file", e);
    }
    return new Fields(first, bytes);
  }
}
