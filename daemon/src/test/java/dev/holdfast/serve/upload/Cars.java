package dev.holdfast.serve.upload;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.CarReader;
import dev.holdfast.platform.dag.CarWriter;
import dev.holdfast.testchain.Kubo;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Takes CARs apart and puts them together in other ways. */
final class Cars {
  private Cars() {}

  static byte[] export(Kubo node, String cid) {
    return node.call("dag/export", "arg=" + cid, "progress=false").body();
  }

  static List<Block> blocks(byte[] car) throws IOException {
    var reader = new CarReader(new ByteArrayInputStream(car));
    var blocks = new ArrayList<Block>();
    for (var next = reader.next(); next.isPresent(); next = reader.next()) {
      blocks.add(next.get());
    }
    return blocks;
  }

  static byte[] of(Cid root, List<Block> blocks) throws IOException {
    var out = new ByteArrayOutputStream();
    var writer = new CarWriter(out, root);
    for (Block block : blocks) {
      var _ = writer.add(block);
    }
    return out.toByteArray();
  }

  /** Blocks of dag-cbor, the top first. Each holds its link inside so many lists. */
  static List<Block> chain(int length, int lists) {
    var chain = new ArrayList<Block>();
    String item = "00";
    for (int i = 0; i < length; i++) {
      byte[] bytes = HexFormat.of().parseHex("81".repeat(lists) + item);
      chain.add(new Block(Cid.of(Codec.DAG_CBOR, bytes), bytes));
      item = "d82a582500" + HexFormat.of().formatHex(chain.getLast().cid().toBytes());
    }
    return chain.reversed();
  }

  /** With padding before the payload, and bytes after it where an index would be. */
  static byte[] version2(byte[] version1) {
    int offset = 64;
    return ByteBuffer.allocate(offset + version1.length + 9)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(HexFormat.of().parseHex("0aa16776657273696f6e02"))
        .put(new byte[16])
        .putLong(offset)
        .putLong(version1.length)
        .putLong((long) offset + version1.length)
        .put(offset, version1)
        .array();
  }
}
