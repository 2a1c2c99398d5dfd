package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.ReleaseRecords;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.ipfs.Replicas;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes a root whose grace period is over. The archive goes last, and the ledger is asked again
 * just before each removal, so that a payment which races with it wins.
 */
final class Releaser {
  private static final Logger LOG = LoggerFactory.getLogger(Releaser.class);

  private final Jdbi jdbi;
  private final Replicas replicas;
  private final Archives archives;
  private final ReleaseRecords records;
  private final Predicate<Instant> chainsReadThrough;
  private final Duration grace;

  Releaser(
      Jdbi jdbi,
      Stores stores,
      ReleaseRecords records,
      Predicate<Instant> chainsReadThrough,
      Duration grace) {

    this.jdbi = jdbi;
    this.replicas = stores.replicas();
    this.archives = stores.archives();
    this.records = records;
    this.chainsReadThrough = chainsReadThrough;
    this.grace = grace;
  }

  /** Takes a blocked root off the IPFS network, and leaves its archive. */
  void withdraw(Task task, Cid root) {
    records.withdrawn(task, false);
    replicas.unpin(root);
    records.withdrawn(task, true);
  }

  /** Returns false if it is too early. The chains' time decides that, not our clock. */
  boolean release(Task task, Cid root, Instant lapsedAt) {
    if (!chainsReadThrough.test(lapsedAt.plus(grace)) || !records.releaseReplicas(task, lapsedAt)) {
      return false;
    }
    replicas.unpin(root);
    ReleaseNote.neededFor(jdbi, task.contentId())
        .ifPresent(
            note -> archives.all().forEach(archive -> archive.writeNote(root, note.bytes())));
    if (!records.releaseArchives(task, lapsedAt)) {
      return false;
    }
    new BlockIndex(jdbi).forget(task);
    archives.all().forEach(archive -> archive.delete(root));
    records.released(task);
    LOG.info("{} is released", root);
    return true;
  }
}
