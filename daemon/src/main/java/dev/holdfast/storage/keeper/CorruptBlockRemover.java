package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.Task;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.NodeBlocks;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Set;

/** Clears the way for a fresh copy on a node that has lost or corrupted blocks under a pin. */
record CorruptBlockRemover(BlockIndex index) {

  /**
   * Unpins the root and removes its corrupt blocks: a node neither overwrites a block that it has,
   * nor removes one that is pinned. Roots that share such a block lose their pin on this node too.
   *
   * @return those other roots
   */
  Set<Cid> clear(Kubo node, Task task, Cid root) {
    var corrupt = new ArrayList<Cid>();
    for (var page = index.after(task.contentId(), 0, 1_000);
        !page.isEmpty();
        page = index.after(task.contentId(), page.getLast().offset(), 1_000)) {
      page.stream()
          .map(BlockIndex.Entry::cid)
          .filter(cid -> node.blocks().condition(cid) == NodeBlocks.Condition.CORRUPT)
          .forEach(corrupt::add);
    }
    var unpinned = new HashSet<>(Set.of(root));
    corrupt.forEach(cid -> unpinned.addAll(index.rootsWith(cid)));
    unpinned.removeIf(shared -> !node.isPinned(shared));
    unpinned.forEach(node::dropPin);
    corrupt.forEach(node.blocks()::remove);
    unpinned.remove(root);
    return unpinned;
  }
}
