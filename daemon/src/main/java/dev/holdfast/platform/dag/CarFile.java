package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Cid;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.input.BoundedInputStream;

/**
 * A stranger's CARv1 or CARv2, with its blocks in any order, that holds one whole DAG. Only the
 * places of the blocks are kept in memory. The file stays the caller's to close.
 */
public final class CarFile {
  /** The memory that Kubo needs to export a DAG grows with the square of its {@link Levels}. */
  public static final int MOST_LEVELS = 4096;

  private static final byte[] VERSION_2 = HexFormat.of().parseHex("0aa16776657273696f6e02");
  private static final int VERSION_2_HEADER = VERSION_2.length + 40;

  /** A place is an offset and, in these low bits, a length. */
  private static final int LENGTH_BITS = 22;

  /** The CAR has more blocks than the caller takes. */
  public static final class TooManyBlocks extends RuntimeException {}

  /** The DAG has more than {@link #MOST_LEVELS}. */
  public static final class TooDeep extends RuntimeException {}

  private record Span(long offset, long length) {}

  private final SeekableByteChannel file;
  private final Cid root;

  /** Parents before children. Blocks that the root does not reach are left out. */
  private final long[] places;

  /** As the links say, whatever the CAR calls the block at the same place. */
  private final long[] codecs;

  private CarFile(SeekableByteChannel file, Cid root, long[] places, long[] codecs) {
    this.file = file;
    this.root = root;
    this.places = places;
    this.codecs = codecs;
  }

  /**
   * Checks every hash, and that nothing below the root is missing.
   *
   * @throws BadDagException naming the block at fault, if one is
   */
  public static CarFile read(SeekableByteChannel file, int mostBlocks) throws IOException {
    var walk = new CarWalk(file, mostBlocks);
    Cid root = index(file, walk);
    walk.from(root);
    walk.checkDepth(root);
    return new CarFile(file, root, walk.places(), walk.codecs());
  }

  public Cid root() {
    return root;
  }

  /** Writes the DAG, and nothing else, as a CARv1. */
  public void writeTo(OutputStream out) throws IOException {
    var car = new CarWriter(out, root);
    for (int i = 0; i < places.length; i++) {
      var _ = car.add(block(file, places[i], codecs[i]));
    }
    out.flush();
  }

  static Block block(SeekableByteChannel file, long place, long codec) throws IOException {
    Block found =
        CarReader.block(
            bytes(file, place >>> LENGTH_BITS, (int) (place & ((1 << LENGTH_BITS) - 1))));
    return new Block(Cid.fromParts(codec, found.cid().multihash()), found.bytes());
  }

  private static byte[] bytes(SeekableByteChannel file, long offset, int length)
      throws IOException {
    var buffer = ByteBuffer.allocate(length);
    file.position(offset);
    while (buffer.hasRemaining()) {
      if (file.read(buffer) < 0) {
        throw new EOFException("the CAR has shrunk");
      }
    }
    return buffer.array();
  }

  /** Notes where each block is, and returns the root. */
  private static Cid index(SeekableByteChannel file, CarWalk walk) throws IOException {
    Span payload = payload(file);
    CarReader car = reader(file, payload);
    List<Cid> roots = car.roots().stream().distinct().toList();
    if (roots.size() > 1) {
      throw new BadDagException("the CAR names " + roots.size() + " roots, not one", null);
    }
    // A writer that streams must send the header before it knows the root.
    boolean unnamed =
        roots.stream()
            .allMatch(root -> root.inlineBlock().filter(bytes -> bytes.length == 0).isPresent());
    for (Optional<Block> next = car.next(); next.isPresent(); next = car.next()) {
      Block block = next.get();
      if (!block.isIntact()) {
        throw BadDagException.at(block.cid(), "does not match its hash");
      }
      if (block.bytes().length > Block.LARGEST) {
        throw BadDagException.at(block.cid(), "is larger than 2 MiB");
      }
      walk.place(
          block.cid(),
          ((payload.offset() + car.sectionOffset()) << LENGTH_BITS) | car.sectionLength());
      if (unnamed) {
        walk.noteChildren(block);
      }
    }
    return unnamed ? top(reader(file, payload), walk) : roots.getFirst();
  }

  /** The one block that no other links to. With no blocks, an empty root means what it says. */
  private static Cid top(CarReader car, CarWalk walk) throws IOException {
    var tops = new ArrayList<Cid>();
    for (Optional<Block> next = car.next();
        next.isPresent() && tops.size() < 2;
        next = car.next()) {
      if (walk.isNewTop(next.get().cid())) {
        tops.add(next.get().cid());
      }
    }
    List<Cid> roots = tops.isEmpty() ? car.roots() : tops;
    if (roots.size() != 1) {
      throw new BadDagException("the CAR names no root, and its blocks are not one DAG", null);
    }
    return roots.getFirst();
  }

  private static CarReader reader(SeekableByteChannel file, Span payload) throws IOException {
    InputStream in = Channels.newInputStream(file.position(payload.offset()));
    return new CarReader(
        BoundedInputStream.builder().setInputStream(in).setMaxCount(payload.length()).get());
  }

  /** A CARv2 wraps a CARv1. Its index is ignored, since it would have to be checked too. */
  private static Span payload(SeekableByteChannel file) throws IOException {
    byte[] head = bytes(file, 0, (int) Math.min(file.size(), VERSION_2_HEADER));
    if (!Arrays.equals(Arrays.copyOf(head, VERSION_2.length), VERSION_2)) {
      return new Span(0, file.size());
    }
    if (head.length == VERSION_2_HEADER) {
      var fields = ByteBuffer.wrap(head, VERSION_2.length + 16, 16).order(ByteOrder.LITTLE_ENDIAN);
      long offset = fields.getLong();
      long length = fields.getLong();
      if (offset >= VERSION_2_HEADER && length > 0 && length <= file.size() - offset) {
        return new Span(offset, length);
      }
    }
    throw new BadDagException("the CARv2 is cut short, or its header is malformed", null);
  }
}
