package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.MemberRecords;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.Descriptor;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Kubo;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a root turned out to be when read as a descriptor: its references, or why it is none. */
record Members(List<Cid> roots, @Nullable String error) {
  private static final Duration WAIT = Duration.ofSeconds(30);

  static Members read(Kubo node, Cid root) {
    Optional<byte[]> json = node.blocks().read(root, Descriptor.LARGEST + 1, WAIT);
    if (json.isEmpty()) {
      return new Members(List.of(), "the root is a directory or other data, not a JSON file");
    }
    try {
      return new Members(Descriptor.references(json.get()), null);
    } catch (IllegalArgumentException e) {
      return new Members(List.of(), Outage.describe(e));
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
