package dev.holdfast.platform.dag;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads a CARv1 stream one block at a time. It checks the framing, not the hashes. */
public final class CarReader {
  private static final int LARGEST_SECTION = Block.LARGEST + 256;
  private static final String VERSION_1 = "gversion\1";
  private static final String NOT_A_CAR = "it is not a CAR, or its header is malformed";

  private final InputStream in;
  private final List<Cid> roots;
  private long position;
  private int sectionLength;

  /** Reads the header. */
  public CarReader(InputStream stream) throws IOException {
    this.in = new BufferedInputStream(stream, 1 << 16);
    byte[] header = header().orElseThrow(() -> new BadDagException("the CAR is empty", null));
    if (!new String(header, ISO_8859_1).contains(VERSION_1)) {
      throw new BadDagException(NOT_A_CAR, null);
    }
    try {
      this.roots = Links.cbor(ByteBuffer.wrap(header)).stream().map(Links.Link::cid).toList();
    } catch (IllegalArgumentException | BufferUnderflowException e) {
      throw new BadDagException(NOT_A_CAR, null);
    }
  }

  public List<Cid> roots() {
    return roots;
  }

  public Optional<Block> next() throws IOException {
    return section().map(CarReader::block);
  }

  /** Where in the stream the last block's CID begins. */
  long sectionOffset() {
    return position - sectionLength;
  }

  /** The length of the last block with its CID. */
  int sectionLength() {
    return sectionLength;
  }

  private Optional<byte[]> header() throws IOException {
    try {
      return section();
    } catch (BadDagException framing) {
      throw new BadDagException(NOT_A_CAR, null);
    }
  }

  static Block block(byte[] section) {
    var buffer = ByteBuffer.wrap(section);
    try {
      Cid cid = Cid.read(buffer);
      return new Block(cid, Arrays.copyOfRange(section, buffer.position(), section.length));
    } catch (InvalidCidException e) {
      throw new BadDagException("a block's CID is unusable: " + e.getMessage(), null);
    }
  }

  private Optional<byte[]> section() throws IOException {
    int next = in.read();
    if (next < 0) {
      return Optional.empty();
    }
    position++;
    long length = next & 0x7f;
    for (int shift = 7; next >= 0x80 && shift < 35; shift += 7) {
      next = in.read();
      position++;
      length |= (long) (next & 0x7f) << shift;
    }
    if (next >= 0 && (next >= 0x80 || length > LARGEST_SECTION)) {
      throw new BadDagException("the CAR is malformed, or holds a block of more than 2 MiB", null);
    }
    byte[] section = new byte[next < 0 ? 1 : (int) length];
    if (next < 0 || in.readNBytes(section, 0, section.length) < section.length) {
      throw new BadDagException("the CAR ends in the middle of a block", null);
    }
    position += section.length;
    sectionLength = section.length;
    return Optional.of(section);
  }
}
