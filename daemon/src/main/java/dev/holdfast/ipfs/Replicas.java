package dev.holdfast.ipfs;

import dev.holdfast.cid.Cid;

/** Whatever keeps hot copies on the IPFS network. Every call is safe to repeat. */
public interface Replicas {
  /** How many complete copies {@code pinned} needs. */
  int required();

  /** Asks for copies. They may take a while. */
  void pin(Cid root);

  /** How many copies are complete now. */
  int count(Cid root);

  /** Removes the copies, unless somebody else asked for them. */
  void unpin(Cid root);

  /** How many peers are reachable and could hold a copy. */
  int peers();

  static Replicas of(IpfsSettings settings, Nodes nodes) {
    return settings
        .cluster()
        .<Replicas>map(ClusterReplicas::new)
        .orElseGet(() -> new SingleNode(nodes.all().getFirst()));
  }
}
