package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Cluster;
import dev.holdfast.testchain.Kubo;
import java.util.Collections;
import java.util.List;

/** The baseline for pinning: asking the cluster, with no Holdfast. */
final class DirectPins {
  private final Cluster cluster;

  DirectPins(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Returns when every peer has them all. */
  void pin(List<String> cids, int pollMillis) {
    cids.forEach(cluster::pin);
    cids.forEach(cid -> Stopwatch.poll(cid, pollMillis, () -> cluster.isPinnedEverywhere(cid)));
  }

  /** Takes the blocks off the cluster again, so that Holdfast has the same CIDs to fetch. */
  void forget(List<String> cids) {
    cids.forEach(cluster::unpin);
    for (Kubo node : cluster.kubos()) {
      Stopwatch.poll("unpinning", 200, () -> Collections.disjoint(node.pins(), cids));
      node.gc();
      Bench.verify(cids.stream().noneMatch(node::hasBlock), "a block outlived its pin");
    }
    Stopwatch.poll("unpinning", 200, () -> Collections.disjoint(cluster.pins(), cids));
  }
}
