package dev.holdfast.storage.ipfs;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import java.util.Set;
import java.util.function.Consumer;

/** One Kubo in place of a cluster. The pin that fetched the content is its one replica. */
record SingleNode(Kubo node) implements PinSet {

  @Override
  public void pin(Cid root, Set<String> cordoned) {
    if (!node.isPinned(root)) {
      throw new Outage(node + " has lost its pin of " + root);
    }
  }

  @Override
  public int count(Cid root) {
    return node.isPinned(root) ? 1 : 0;
  }

  @Override
  public void unpin(Cid root) {
    node.unpin(root);
  }

  @Override
  public void survey(Consumer<Replicas.Listed> pins) {
    node.survey(pins);
  }

  @Override
  public int peers() {
    var _ = node.identity();
    return 1;
  }
}
