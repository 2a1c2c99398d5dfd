package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.MemberRecords;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Descriptor;
import dev.holdfast.platform.dag.FileBytes;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a root turned out to be when read as a descriptor: its references, or why it is none. */
record Members(List<Cid> roots, @Nullable String error) {
  private static final Duration WAIT = Duration.ofSeconds(30);

  static Members read(Kubo node, Cid root) {
    try {
      return json(node, root)
          .map(json -> new Members(Descriptor.references(json), null))
          .orElseGet(
              () ->
                  new Members(List.of(), "the root is a directory or other data, not a JSON file"));
    } catch (IllegalArgumentException e) {
      return new Members(List.of(), Outage.describe(e));
    }
  }

  private static Optional<byte[]> json(Kubo node, Cid root) {
    try {
      return node.blocks().read(root, Descriptor.LARGEST + 1, WAIT);
    } catch (Refusal refusal) {
      if (root.codec() != Codec.DAG_PB) {
        throw refusal;
      }
      // A time-out is ours, unless this shows that the file's own shape is the cause.
      var _ = node.blocks().localStart(root, Descriptor.LARGEST + 1, FileBytes.MOST_BLOCKS);
      throw refusal;
    }
  }

  void record(MemberRecords records, Task task) {
    if (error == null) {
      records.members(task, roots);
    } else {
      records.notADescriptor(task, error);
    }
  }
}
