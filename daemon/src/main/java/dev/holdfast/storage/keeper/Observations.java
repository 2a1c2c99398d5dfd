package dev.holdfast.storage.keeper;

import static dev.holdfast.storage.keeper.LeasedWrites.set;

import dev.holdfast.ledger.content.Timeline;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.storage.ipfs.Replicas;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.Set;
import org.jdbi.v3.core.Jdbi;

/** Records how a fetch or a repair is going. */
final class Observations {

  private final Jdbi jdbi;
  private final MeterRegistry meters;

  Observations(Jdbi jdbi, MeterRegistry meters) {
    this.meters = meters;
    this.jdbi = jdbi;
  }

  WorkOrder order(Task task) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT *, ARRAY(SELECT archive FROM archive_copy WHERE content_id = id) AS archives FROM content WHERE id = ?",
                    task.contentId)
                .map((row, _) -> WorkOrder.read(row))
                .one());
  }

  /** Written before anything is fetched, so that even a crash leaves nothing unaccounted for. */
  void storing(Task task) {
    jdbi.useHandle(db -> set(db, task, "stored = true"));
  }

  void failed(Task task, long demand, Reason reason) {
    set(
        jdbi,
        task,
        Timeline.Kind.FAILED,
        reason.text(),
        "failure_code = ?, failure = ?, failed_demand = ?",
        reason.code(),
        reason.text(),
        demand);
    meters.counter("holdfast.pin.failures", "reason", reason.code()).increment();
  }

  void note(Task task, Timeline.Kind kind, String detail) {
    set(jdbi, task, kind, detail, "stored = true");
  }

  void sized(Task task, long size) {
    jdbi.useHandle(db -> set(db, task, "size = ?", size));
  }

  /** It was pinned before the database was lost; its first payment is the best guess at when. */
  void salvaged(Task task, String archive) {
    set(
        jdbi,
        task,
        Timeline.Kind.RECOVERED,
        "Found in archive " + archive + " after the database was lost.",
        "pinned_at = coalesce((SELECT min(time) FROM journal_entry WHERE cid = c.cid), 'epoch')");
  }

  /** These roots have lost blocks on a node, and each needs a repair of its own. */
  void sharedDamage(String node, Set<Cid> roots) {
    for (Cid root : roots) {
      jdbi.useHandle(
          db ->
              db.execute(
                  "UPDATE content SET replicated = false, damaged_nodes = damaged_nodes || ?::text, review_at = '-infinity' WHERE cid = ?",
                  node,
                  root.toString()));
    }
  }

  void mended(Task task, String node) {
    jdbi.useHandle(
        db -> set(db, task, "damaged_nodes = array_remove(damaged_nodes, ?::text)", node));
  }

  void complete(Task task, WorkOrder before, Replicas.Count count, Instant now) {
    Timeline.Kind kind = before.everPinned() ? Timeline.Kind.REPAIRED : Timeline.Kind.PINNED;
    set(
        jdbi,
        task,
        kind,
        "On " + count.total() + " replicas and in the archive.",
        """
        replicas = ?, services = string_to_array(?, ','), replicas_checked_at = now(), replicated = true,
        damaged_nodes = CASE WHEN ? THEN '{}' ELSE damaged_nodes END,
        pinned_at = coalesce(pinned_at, ?), failure_code = NULL, failure = NULL,
        staged_until = NULL
        """,
        count.total(),
        String.join(",", count.remote()),
        !before.damagedNodes().isEmpty(),
        now);
    meters.counter(before.everPinned() ? "holdfast.repairs" : "holdfast.pins").increment();
  }
}
