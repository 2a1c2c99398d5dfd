package dev.holdfast.proof.verify;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.Links;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The measure of a DAG, from every one of its distinct blocks.
 *
 * @param opaque whether some block may have links that we cannot read, so that there may be more
 */
record Walk(long blocks, long bytes, boolean opaque) {
  private static final int MOST_BLOCKS = 5_000_000;
  private static final int BATCH = 64;

  /** Stops early once it has seen more than {@code mostBytes}. */
  static Walk of(Blocks source, Cid root, long mostBytes) {
    var known = new HashSet<>(Set.of(root));
    var waiting = new ArrayDeque<>(known);
    long blocks = 0;
    long bytes = 0;
    boolean opaque = false;
    while (!waiting.isEmpty() && bytes <= mostBytes) {
      List<Cid> batch =
          Stream.generate(waiting::pop).limit(Math.min(BATCH, waiting.size())).toList();
      for (Blocks.Node node : source.nodes(batch).toList()) {
        blocks++;
        bytes += node.length();
        opaque |= node.opaque();
        node.links().stream().map(Links.Link::cid).filter(known::add).forEach(waiting::push);
      }
      if (known.size() > MOST_BLOCKS) {
        throw new IllegalStateException(
            root + " has more than " + MOST_BLOCKS + " blocks, which is more than verify can walk");
      }
    }
    return new Walk(blocks, bytes, opaque);
  }
}
