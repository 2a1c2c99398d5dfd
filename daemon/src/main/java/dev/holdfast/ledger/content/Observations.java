package dev.holdfast.ledger.content;

import static dev.holdfast.ledger.content.LeasedWrites.set;

import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Records how a fetch or a repair is going. */
public record Observations(Jdbi jdbi, MeterRegistry meters) {

  public WorkOrder order(Task task) {
    return jdbi.withHandle(
        db -> db.select(WorkOrder.SELECT, task.contentId()).mapTo(WorkOrder.class).one());
  }

  /** Written before anything is fetched, so that even a crash leaves nothing unaccounted for. */
  public void storing(Task task) {
    jdbi.useHandle(db -> storing(db, task));
  }

  /** The same, as the fence of a transaction that writes elsewhere. */
  public static void storing(Handle db, Task task) {
    set(db, task, "stored = true");
  }

  public void failed(Task task, long demand, Reason reason) {
    set(
        jdbi,
        task,
        History.Kind.FAILED,
        reason.text(),
        "failure_code = ?, failure = ?, failed_demand = ?",
        reason.code(),
        reason.text(),
        demand);
    meters.counter("holdfast.pin.failures", "reason", reason.code()).increment();
  }

  public void note(Task task, History.Kind kind, String detail) {
    set(jdbi, task, kind, detail, "stored = true");
  }

  public void sized(Task task, long size) {
    jdbi.useHandle(db -> set(db, task, "size = ?", size));
  }

  /** It was pinned before the database was lost; its first payment is the best guess at when. */
  public void salvaged(Task task, String archive) {
    set(
        jdbi,
        task,
        History.Kind.RECOVERED,
        "Found in archive " + archive + " after the database was lost.",
        "pinned_at = coalesce((SELECT min(time) FROM journal_entry WHERE cid = c.cid), 'epoch')");
  }

  /** These roots have lost blocks on a node, and each needs a repair of its own. */
  public void sharedDamage(String node, Set<Cid> roots) {
    for (Cid root : roots) {
      jdbi.useHandle(
          db ->
              db.execute(
                  "UPDATE content SET replicated = false, damaged_nodes = damaged_nodes || ?::text, %s WHERE cid = ?"
                      .formatted(Reviews.ASKED),
                  node,
                  root.toString()));
    }
  }

  public void mended(Task task, String node) {
    jdbi.useHandle(
        db -> set(db, task, "damaged_nodes = array_remove(damaged_nodes, ?::text)", node));
  }

  /** The root is on enough replicas, of which these pinning services hold some. */
  public void kept(Task task, WorkOrder before, int replicas, Set<String> services, Instant now) {
    History.Kind kind = before.everPinned() ? History.Kind.REPAIRED : History.Kind.PINNED;
    set(
        jdbi,
        task,
        kind,
        "On " + replicas + " replicas and in the archive.",
        """
        replicas = ?, services = string_to_array(?, ','), replicas_checked_at = now(), replicated = true,
        damaged_nodes = CASE WHEN ? THEN '{}' ELSE damaged_nodes END,
        pinned_at = coalesce(pinned_at, ?), failure_code = NULL, failure = NULL,
        staged_until = NULL
        """,
        replicas,
        String.join(",", services),
        !before.damagedNodes().isEmpty(),
        now);
    meters.counter(before.everPinned() ? "holdfast.repairs" : "holdfast.pins").increment();
  }

  /** Gives every CID in the journal a row, without the bookkeeper. */
  public void addPaidRoots() {
    jdbi.useHandle(
        db ->
            db.execute(
                "INSERT INTO content (cid) SELECT cid FROM journal_entry WHERE cid IS NOT NULL GROUP BY cid ORDER BY min(id) ON CONFLICT DO NOTHING"));
  }
}
