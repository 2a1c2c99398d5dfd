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
  private static final byte[] VERSION_2 = HexFormat.of().parseHex("0aa16776657273696f6e02");
  private static final int VERSION_2_HEADER = VERSION_2.length + 40;

  /** A place is an offset and, in these low bits, a length. */
  private static final int LENGTH_BITS = 22;

  /** The CAR has more blocks than the caller takes. */
  public static final class TooManyBlocks extends RuntimeException {}

  private final SeekableByteChannel file;
  private final Cid root;

  /** Parents before children. Blocks that the root does not reach are left out. */
  private final long[] places;

  private CarFile(SeekableByteChannel file, Cid root, long[] places) {
    this.file = file;
    this.root = root;
    this.places = places;
  }

  /**
   * Checks every hash, and that nothing below the root is missing.
   *
   * @throws BadDagException naming the block at fault, if one is
   */
  public static CarFile read(SeekableByteChannel file, int mostBlocks) throws IOException {
    var check = new Check(file, mostBlocks);
    Cid root = check.index();
    return new CarFile(file, root, check.walk(root));
  }

  public Cid root() {
    return root;
  }

  /** Writes the DAG, and nothing else, as a CARv1. */
  public void writeTo(OutputStream out) throws IOException {
    var car = new CarWriter(out, root);
    for (long place : places) {
      var _ = car.add(block(file, place));
    }
    out.flush();
  }

  private static Block block(SeekableByteChannel file, long place) throws IOException {
    return CarReader.block(
        bytes(file, place >>> LENGTH_BITS, (int) (place & ((1 << LENGTH_BITS) - 1))));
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

  private static final class Check {
    private record Span(long offset, long length) {}

    private final SeekableByteChannel file;
    private final int mostBlocks;
    private final CidTable cids = new CidTable();
    private long[] reached = new long[16];
    private int count;

    Check(SeekableByteChannel file, int mostBlocks) {
      this.file = file;
      this.mostBlocks = mostBlocks;
    }

    /** Notes where each block is, and returns the root. */
    Cid index() throws IOException {
      Span payload = payload();
      InputStream in = Channels.newInputStream(file.position(payload.offset()));
      var car =
          new CarReader(
              BoundedInputStream.builder().setInputStream(in).setMaxCount(payload.length()).get());
      List<Cid> roots = car.roots().stream().distinct().toList();
      if (roots.size() != 1) {
        throw new BadDagException("the CAR names " + roots.size() + " roots, not one", null);
      }
      for (Optional<Block> next = car.next(); next.isPresent(); next = car.next()) {
        Block block = next.get();
        if (!block.isIntact()) {
          throw at(block.cid(), "does not match its hash");
        }
        if (block.bytes().length > Block.LARGEST) {
          throw at(block.cid(), "is larger than 2 MiB");
        }
        cids.note(
            block.cid(),
            ((payload.offset() + car.sectionOffset()) << LENGTH_BITS) | car.sectionLength());
        checkCount();
      }
      return roots.getFirst();
    }

    /** A CARv2 wraps a CARv1. Its index is ignored, since it would have to be checked too. */
    private Span payload() throws IOException {
      byte[] head = bytes(file, 0, (int) Math.min(file.size(), VERSION_2_HEADER));
      if (!Arrays.equals(Arrays.copyOf(head, VERSION_2.length), VERSION_2)) {
        return new Span(0, file.size());
      }
      if (head.length == VERSION_2_HEADER) {
        var fields =
            ByteBuffer.wrap(head, VERSION_2.length + 16, 16).order(ByteOrder.LITTLE_ENDIAN);
        long offset = fields.getLong();
        long length = fields.getLong();
        if (offset >= VERSION_2_HEADER && length > 0 && length <= file.size() - offset) {
          return new Span(offset, length);
        }
      }
      throw new BadDagException("the CARv2 is cut short, or its header is malformed", null);
    }

    /** Breadth first, so that the result is its own queue. */
    long[] walk(Cid root) throws IOException {
      reach(root);
      for (int next = 0; next < count; next++) {
        follow(block(file, reached[next]));
      }
      return Arrays.copyOf(reached, count);
    }

    private void follow(Block block) {
      Links.of(block)
          .orElseThrow(
              () ->
                  at(
                      block.cid(),
                      "is malformed, or has a codec (0x%x) whose links we cannot read"
                          .formatted(block.cid().codec())))
          .forEach(link -> reach(link.cid()));
    }

    /** A CID that carries its block is shorter than its parent's, so this recursion is shallow. */
    private void reach(Cid cid) {
      if (!cids.arrive(cid)) {
        return;
      }
      Optional<byte[]> inline = cid.inlineBlock();
      if (inline.isPresent()) {
        checkCount();
        follow(new Block(cid, inline.get()));
        return;
      }
      long place = cids.noted(cid);
      if (place == 0) {
        throw at(cid, "is missing from the CAR");
      }
      if (count == reached.length) {
        reached = Arrays.copyOf(reached, count * 2);
      }
      reached[count++] = place;
    }

    private void checkCount() {
      if (cids.known() > mostBlocks) {
        throw new TooManyBlocks();
      }
    }

    private static BadDagException at(Cid block, String fault) {
      return new BadDagException("block " + block + " " + fault, block);
    }
  }
}
