package dev.holdfast.platform.dag;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.platform.cid.Varint;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;

/** Writes a CARv1 with one root, and keeps count of where things are. */
public final class CarWriter {
  private final OutputStream out;
  private final MessageDigest digest = Hashes.sha256();
  private long written;

  /** Writes the header, which is the dag-cbor map {@code {roots: [root], version: 1}}. */
  public CarWriter(OutputStream out, Cid root) throws IOException {
    this.out = out;
    byte[] cid = root.toBytes();
    var header = ByteBuffer.allocate(cid.length + 32);
    header
        .put((byte) 0xa2)
        .put((byte) 0x65)
        .put("roots".getBytes(UTF_8))
        .put((byte) 0x81)
        .put((byte) 0xd8)
        .put((byte) 42);
    int length = cid.length + 1;
    header.put(
        length < 24 ? new byte[] {(byte) (0x40 + length)} : new byte[] {0x58, (byte) length});
    header.put((byte) 0).put(cid).put((byte) 0x67).put("version".getBytes(UTF_8)).put((byte) 1);
    write(Varint.bytes(header.position()));
    write(Arrays.copyOf(header.array(), header.position()));
  }

  /** Returns the offset at which the block's own bytes begin. */
  public long add(Block block) throws IOException {
    byte[] cid = block.cid().toBytes();
    write(Varint.bytes((long) cid.length + block.bytes().length));
    write(cid);
    write(block.bytes());
    return written - block.bytes().length;
  }

  public long length() {
    return written;
  }

  /** The SHA-256 of all that was written, in hex. Ask once, at the end. */
  public String finish() throws IOException {
    out.flush();
    return HexFormat.of().formatHex(digest.digest());
  }

  private void write(byte[] bytes) throws IOException {
    out.write(bytes);
    digest.update(bytes);
    written += bytes.length;
  }
}
