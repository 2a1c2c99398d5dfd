package dev.holdfast.storage.capacity;

import static java.util.Objects.requireNonNull;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.NodeDisk;
import dev.holdfast.storage.ipfs.Nodes;
import dev.holdfast.storage.ipfs.Placement;
import dev.holdfast.storage.ipfs.Replicas;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;

/** Measures the places that can fill up. Failures are {@link Outage}s. */
public record Spaces(
    CapacitySettings settings,
    Jdbi jdbi,
    Nodes nodes,
    Replicas replicas,
    Path dataDir,
    List<Path> archiveDirs) {

  /** Apart, so that one that fails does not hide the others. */
  List<Supplier<Optional<Space>>> gauges() {
    var gauges = new ArrayList<Supplier<Optional<Space>>>();
    gauges.add(this::configured);
    gauges.add(() -> Optional.of(disk(dataDir, false)));
    archiveDirs.forEach(directory -> gauges.add(() -> Optional.of(disk(directory, true))));
    gauges.add(this::nodeDisks);
    gauges.add(this::cluster);
    return gauges;
  }

  private Optional<Space> configured() {
    long stored = storedBytes();
    return settings
        .limit()
        .map(limit -> new Space("keeper.capacity", stored, limit - stored, true));
  }

  private long storedBytes() {
    return jdbi.withHandle(
        db -> {
          db.execute(
              """
              WITH folded AS (
                DELETE FROM stored_bytes WHERE (SELECT count(*) FROM stored_bytes) > 1 RETURNING bytes)
              INSERT INTO stored_bytes SELECT sum(bytes) FROM folded HAVING count(*) > 0
              """);
          return db.select("SELECT sum(bytes) FROM stored_bytes").mapTo(long.class).one();
        });
  }

  private Space disk(Path directory, boolean takesContent) {
    Path existing = directory.toAbsolutePath();
    while (!Files.exists(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    try {
      FileStore disk = Files.getFileStore(existing);
      return new Space(
          "the disk of " + directory,
          disk.getTotalSpace() - disk.getUnallocatedSpace(),
          disk.getUsableSpace() - settings.diskReserve(),
          takesContent);
    } catch (IOException e) {
      throw new Outage("the disk of " + directory + " cannot be measured", e);
    }
  }

  /** The fullest node that answers: any of them may be the one that fetches. */
  private Optional<Space> nodeDisks() {
    return nodes.all().stream()
        .flatMap(node -> nodeDisk(node).stream())
        .min(Comparator.comparingLong(Space::free));
  }

  private Optional<Space> nodeDisk(Kubo node) {
    try {
      NodeDisk disk = node.disk();
      return Optional.of(
          new Space(
              "the disk of " + node, disk.used(), disk.free() - settings.diskReserve(), true));
    } catch (Outage down) {
      return Optional.empty();
    }
  }

  private Optional<Space> cluster() {
    return replicas
        .cluster()
        .flatMap(Placement::room)
        .map(room -> new Space("the cluster's Datastore.StorageMax", storedBytes(), room, true));
  }
}
