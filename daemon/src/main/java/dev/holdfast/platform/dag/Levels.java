package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Codec;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;

/** How much a block can lengthen the path that Kubo keeps as it walks: a step per map or list. */
final class Levels {
  private Levels() {}

  /** For a block whose links could be read. Past the limit, the count may stop short. */
  static int of(Block block) {
    long codec = block.cid().codec();
    if (codec == Codec.DAG_PB || codec == Codec.GIT_RAW) {
      // As in Links/0/Hash.
      return 3;
    } else if (codec == Codec.DAG_CBOR || codec == Codec.DAG_JOSE) {
      return cbor(ByteBuffer.wrap(block.bytes()));
    }
    return codec == Codec.DAG_JSON ? json(block.bytes()) : 0;
  }

  private static int cbor(ByteBuffer in) {
    int most = 1;
    var itemsLeft = new ArrayDeque<Long>();
    while (in.hasRemaining() && most <= CarFile.MOST_LEVELS) {
      int head = in.get() & 0xff;
      long argument = Links.cborArgument(head, in);
      int major = head >> 5;
      if (major == 2 || major == 3) {
        in.position(in.position() + (int) argument);
      }
      if (major != 6 && !itemsLeft.isEmpty()) {
        itemsLeft.push(itemsLeft.pop() - 1);
      }
      if (major == 4 || major == 5) {
        itemsLeft.push(major == 4 ? argument : argument * 2);
        most = Math.max(most, itemsLeft.size());
      }
      while (!itemsLeft.isEmpty() && itemsLeft.getFirst() == 0) {
        itemsLeft.removeFirst();
      }
    }
    return most;
  }

  private static int json(byte[] bytes) {
    int most = 1;
    int open = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (byte next : bytes) {
      if (next == '"' && !escaped) {
        quoted = !quoted;
      } else if (!quoted && (next == '[' || next == '{')) {
        open++;
        most = Math.max(most, open);
      } else if (!quoted && (next == ']' || next == '}')) {
        open--;
      }
      escaped = next == '\\' && !escaped;
    }
    return most;
  }
}
