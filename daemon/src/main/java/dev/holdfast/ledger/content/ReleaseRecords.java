package dev.holdfast.ledger.content;

import static dev.holdfast.ledger.content.LeasedWrites.set;
import static dev.holdfast.ledger.content.LeasedWrites.update;

import java.time.Instant;
import org.jdbi.v3.core.Jdbi;

/** Records the steps of a removal, each of which a payment or maintenance can still stop. */
public record ReleaseRecords(Jdbi jdbi) {
  /** No payment for this root, or for a descriptor of it, is waiting for the ledger. */
  private static final String UNDISTURBED =
      """
      lapsed_at = ? AND NOT EXISTS (
        SELECT FROM content r
        WHERE r.id IN (SELECT c.id UNION SELECT root_id FROM content_member WHERE member_id = c.id)
          AND (r.%s OR EXISTS (SELECT FROM unseen_change WHERE cid = r.cid)))
        AND %s
      """
          .formatted(Reviews.ASKED, Maintenance.IS_OFF);

  public void withdrawn(Task task, boolean gone) {
    jdbi.useHandle(
        db -> set(db, task, gone ? "replicas = 0, services = '{}'" : "replicated = false"));
  }

  /** Stops claiming replicas. Returns false, changing nothing, if a payment may have come. */
  public boolean releaseReplicas(Task task, Instant lapsedAt) {
    return jdbi.withHandle(
        db ->
            update(
                db,
                task,
                "replicas = 0, services = '{}', replicated = false, pinned_at = NULL",
                UNDISTURBED,
                lapsedAt));
  }

  /** The same for the archives. */
  public boolean releaseArchives(Task task, Instant lapsedAt) {
    return jdbi.inTransaction(
        db -> {
          boolean undisturbed = update(db, task, "archived = false", UNDISTURBED, lapsedAt);
          if (undisturbed) {
            ArchiveRecords.forgetCar(db, task);
          }
          return undisturbed;
        });
  }

  public void released(Task task) {
    set(
        jdbi,
        task,
        History.Kind.RELEASED,
        "Removed from the IPFS nodes and the archive.",
        "stored = false, top_up = false, damaged_nodes = '{}', scrub_offset = 0");
  }
}
