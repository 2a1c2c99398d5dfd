package dev.holdfast.proof.verify;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.Links;
import dev.holdfast.platform.runtime.Outage;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Gatherers;
import java.util.stream.Stream;

/**
 * A gateway's blocks, each held against its hash.
 *
 * <p>{@code source} throws an {@link Outage} for a block that it does not give.
 */
record Blocks(Function<Cid, byte[]> source) {
  private static final int AT_ONCE = 8;

  static Blocks of(Remote gateway) {
    return new Blocks(cid -> gateway.get("ipfs/" + cid, Map.of("format", "raw"), Block.LARGEST));
  }

  /**
   * A block without its bytes.
   *
   * @param opaque whether it may have links that we cannot read
   */
  record Node(Cid cid, int length, List<Links.Link> links, boolean opaque) {
    /**
     * Its own bytes and what its links claim. Empty if one claims nothing, or the sum overflows.
     */
    OptionalLong declaredSize() {
      long total = length;
      for (Links.Link link : links) {
        long size = link.declaredSize().orElse(-1);
        total += size;
        if (size < 0 || total < 0) {
          return OptionalLong.empty();
        }
      }
      return opaque ? OptionalLong.empty() : OptionalLong.of(total);
    }
  }

  Block block(Cid cid) {
    var block = new Block(cid, cid.inlineBlock().orElseGet(() -> source.apply(cid)));
    if (!block.isIntact()) {
      throw new Outage("what the gateway sent for " + cid + " does not match that hash");
    }
    return block;
  }

  Node node(Cid cid) {
    Block block = block(cid);
    Optional<List<Links.Link>> links = Links.of(block);
    return new Node(cid, block.bytes().length, links.orElse(List.of()), links.isEmpty());
  }

  /** Lazily, a few at a time. */
  Stream<Node> nodes(Collection<Cid> cids) {
    return cids.stream().gather(Gatherers.mapConcurrent(AT_ONCE, this::node));
  }
}
