package dev.holdfast.storage.ipfs;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.runtime.Outage;
import org.jspecify.annotations.Nullable;

/** The size of a node's repository, and the free space on the disk that holds it. */
public record NodeDisk(long used, long free) {
  private record Repository(@JsonProperty("RepoSize") long size) {}

  private record Machine(@JsonProperty("diskinfo") @Nullable Disk disk) {}

  private record Disk(@JsonProperty("free_space") long free) {}

  static NodeDisk of(Endpoint api) {
    Disk disk = api.post("diag/sys").document(Machine.class).disk();
    if (disk == null) {
      throw new Outage(api + " does not report its disk");
    }
    long used = api.post("repo/stat", "size-only=true").document(Repository.class).size();
    return new NodeDisk(used, disk.free());
  }
}
