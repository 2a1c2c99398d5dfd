package dev.holdfast.keeper;

import dev.holdfast.archive.Archives;
import dev.holdfast.cid.Cid;
import dev.holdfast.ipfs.Nodes;
import dev.holdfast.ipfs.Replicas;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes a root whose grace period is over. The archive goes last, and the ledger is asked again
 * just before each removal, so that a payment which races with it wins.
 */
final class Releaser {
  private static final Logger LOG = LoggerFactory.getLogger(Releaser.class);

  private final Nodes nodes;
  private final Replicas replicas;
  private final Archives archives;
  private final Observations observations;
  private final Predicate<Instant> chainsReadThrough;
  private final Duration grace;

  Releaser(
      Nodes nodes,
      Replicas replicas,
      Archives archives,
      Observations observations,
      Predicate<Instant> chainsReadThrough,
      Duration grace) {
    this.nodes = nodes;
    this.replicas = replicas;
    this.archives = archives;
    this.observations = observations;
    this.chainsReadThrough = chainsReadThrough;
    this.grace = grace;
  }

  /** Takes a blocked root off the IPFS network, and leaves its archive. */
  void withdraw(Task task, Cid root) {
    observations.withdrawn(task, false);
    unpin(root);
    observations.withdrawn(task, true);
  }

  private void unpin(Cid root) {
    replicas.unpin(root);
    nodes.all().forEach(node -> node.unpin(root));
  }

  /** Returns false if it is too early. The chains' time decides that, not our clock. */
  boolean release(Task task, Cid root, Instant lapsedAt) {
    if (!chainsReadThrough.test(lapsedAt.plus(grace))
        || !observations.releaseReplicas(task, lapsedAt)) {
      return false;
    }
    unpin(root);
    if (!observations.releaseArchives(task, lapsedAt)) {
      return false;
    }
    archives.all().forEach(archive -> archive.delete(root));
    observations.released(task);
    LOG.info("{} is released", root);
    return true;
  }
}
