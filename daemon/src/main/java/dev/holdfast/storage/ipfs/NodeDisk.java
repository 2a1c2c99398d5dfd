package dev.holdfast.storage.ipfs;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.runtime.Outage;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The size of a node's repository, and the free space on the disk that holds it. */
public record NodeDisk(long used, long free) {
  private record Repository(@JsonProperty("RepoSize") long size) {}

  private record Machine(@JsonProperty("diskinfo") @Nullable Disk disk) {}

  private record Disk(@JsonProperty("free_space") long free) {}

  static NodeDisk of(Endpoint api) {
    Disk disk = api.document(api.open("POST", "api/v0/diag/sys", null), Machine.class).disk();
    if (disk == null) {
      throw new Outage(api + " does not report its disk");
    }
    InputStream reply = api.open("POST", "api/v0/repo/stat", null, "size-only", "true");
    return new NodeDisk(api.document(reply, Repository.class).size(), disk.free());
  }
}
