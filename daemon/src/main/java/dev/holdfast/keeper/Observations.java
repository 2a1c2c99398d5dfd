package dev.holdfast.keeper;

import dev.holdfast.cid.Cid;
import dev.holdfast.content.Reason;
import dev.holdfast.content.Timeline;
import dev.holdfast.db.Columns;
import dev.holdfast.ipfs.Replicas;
import dev.holdfast.runtime.Outage;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Records what the keeper did and saw. Every write names the task's lease and fails without it, so
 * a worker that was presumed dead cannot record anything.
 */
final class Observations {
  /** No payment for this root, or for a descriptor of it, is waiting for the ledger. */
  private static final String UNDISTURBED =
      """
      lapsed_at = ? AND NOT EXISTS (
        SELECT FROM content r
        WHERE r.id IN (SELECT c.id UNION SELECT root_id FROM content_member WHERE member_id = c.id)
          AND (r.review_at = '-infinity' OR r.cid IN (SELECT cid FROM chain_change)))
      """;

  private final Jdbi jdbi;
  private final MeterRegistry meters;

  Observations(Jdbi jdbi, MeterRegistry meters) {
    this.meters = meters;
    this.jdbi = jdbi;
  }

  Item item(Task task) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT *, ARRAY(SELECT archive FROM archive_copy WHERE content_id = id) AS archives FROM content WHERE id = ?",
                    task.contentId)
                .map((row, _) -> Item.read(row))
                .one());
  }

  /** Written before anything is fetched, so that even a crash leaves nothing unaccounted for. */
  void storing(Task task) {
    jdbi.useHandle(db -> set(db, task, "stored = true"));
  }

  void failed(Task task, long demand, Reason reason) {
    set(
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
    set(task, kind, detail, "stored = true");
  }

  void sized(Task task, long size) {
    jdbi.useHandle(db -> set(db, task, "size = ?", size));
  }

  /** It was pinned before the database was lost; its first payment is the best guess at when. */
  void salvaged(Task task, String archive) {
    set(
        task,
        Timeline.Kind.RECOVERED,
        "Found in archive " + archive + " after the database was lost.",
        "pinned_at = coalesce((SELECT min(time) FROM chain_event WHERE cid = c.cid), 'epoch')");
  }

  void copyLost(Task task, String archive, boolean enoughLeft) {
    jdbi.useTransaction(
        db -> {
          set(db, task, "archived = ?, top_up = true", enoughLeft);
          db.execute(
              "DELETE FROM archive_copy WHERE content_id = ? AND archive = ?",
              task.contentId,
              archive);
          Timeline.record(
              db,
              task.contentId,
              Timeline.Kind.DAMAGED,
              "The copy in archive " + archive + " is missing or corrupt.");
        });
  }

  void toppedUp(Task task, boolean everywhere) {
    jdbi.useHandle(db -> set(db, task, "top_up = false, archived = archived OR ?", everywhere));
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

  /** Forgets the CAR and its copies, so that the next pass indexes and writes them all anew. */
  void forgetCar(Task task) {
    jdbi.useTransaction(db -> forgetCar(db, task));
  }

  private static void forgetCar(Handle db, Task task) {
    set(db, task, "archived = false, car_length = NULL, car_sha256 = NULL");
    db.execute("DELETE FROM archive_copy WHERE content_id = ?", task.contentId);
    db.execute("DELETE FROM block WHERE content_id = ?", task.contentId);
  }

  /** Takes a pass's batches of blocks. The first replaces what an interrupted pass left. */
  Consumer<List<BlockIndex.Entry>> indexer(Task task) {
    var first = new AtomicBoolean(true);
    return blocks -> index(task, blocks, first.getAndSet(false));
  }

  private void index(Task task, List<BlockIndex.Entry> blocks, boolean first) {
    jdbi.useTransaction(
        db -> {
          set(db, task, "stored = true");
          if (first) {
            db.execute("DELETE FROM block WHERE content_id = ?", task.contentId);
          }
          new Columns<>(blocks)
              .with("offset", BlockIndex.Entry::offset)
              .with("length", BlockIndex.Entry::length)
              .with("codec", block -> block.cid().codec())
              .with("hash", block -> block.cid().multihash())
              .bindTo(
                  db.createUpdate(
                      """
                  INSERT INTO block SELECT :id, * FROM
                    unnest(:offset::bigint[], :length::integer[], :codec::bigint[], :hash::bytea[])
                  """))
              .bind("id", task.contentId)
              .execute();
        });
  }

  void archived(Task task, Measurement car, Collection<String> archives, boolean enough) {
    jdbi.useTransaction(
        db -> {
          set(
              db,
              task,
              "size = ?, blocks = ?, car_length = ?, car_sha256 = ?, top_up = false, archived = ?",
              car.size(),
              car.blocks(),
              car.carLength(),
              car.carSha256(),
              enough);
          for (String archive : archives) {
            db.execute(
                "INSERT INTO archive_copy VALUES (?, ?, now()) ON CONFLICT (content_id, archive) DO UPDATE SET checked_at = now()",
                task.contentId,
                archive);
          }
        });
  }

  void complete(Task task, Item before, Replicas.Count count, Instant now) {
    Timeline.Kind kind = before.everPinned() ? Timeline.Kind.REPAIRED : Timeline.Kind.PINNED;
    set(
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

  void members(Task task, List<Cid> members) {
    List<String> cids = members.stream().map(Cid::toString).toList();
    // Apart from the transaction below, which holds the root's lock, and in a fixed order.
    jdbi.useHandle(
        db ->
            db.createUpdate(
                    """
                    INSERT INTO content (cid, state, review_at)
                    SELECT cid, 'fetching', NULL FROM unnest(:cids) cid ORDER BY cid ON CONFLICT DO NOTHING
                    """)
                .bindArray("cids", String.class, cids)
                .execute());
    jdbi.useTransaction(
        db -> {
          set(db, task, "members_known = true");
          db.createUpdate(
                  """
                  INSERT INTO content_member SELECT :root, id, ordinal
                  FROM unnest(:cids) WITH ORDINALITY n (cid, ordinal) JOIN content USING (cid)
                  WHERE id <> :root ON CONFLICT DO NOTHING
                  """)
              .bind("root", task.contentId)
              .bindArray("cids", String.class, cids)
              .execute();
        });
  }

  void notADescriptor(Task task, String why) {
    jdbi.useHandle(db -> set(db, task, "members_error = ?", why));
  }

  void withdrawn(Task task, boolean gone) {
    jdbi.useHandle(
        db -> set(db, task, gone ? "replicas = 0, services = '{}'" : "replicated = false"));
  }

  /** Stops claiming replicas. Returns false, changing nothing, if a payment may have come. */
  boolean releaseReplicas(Task task, Instant lapsedAt) {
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
  boolean releaseArchives(Task task, Instant lapsedAt) {
    return jdbi.inTransaction(
        db -> {
          boolean undisturbed = update(db, task, "archived = false", UNDISTURBED, lapsedAt);
          if (undisturbed) {
            forgetCar(db, task);
          }
          return undisturbed;
        });
  }

  void released(Task task) {
    set(
        task,
        Timeline.Kind.RELEASED,
        "Removed from the IPFS nodes and the archive.",
        "stored = false, top_up = false, damaged_nodes = '{}', scrub_offset = 0");
  }

  Optional<ReleaseNote> releaseNote(Task task) {
    return ReleaseNote.neededFor(jdbi, task.contentId);
  }

  private void set(
      Task task, Timeline.Kind kind, String detail, String assignments, Object... values) {
    jdbi.useTransaction(
        db -> {
          set(db, task, assignments, values);
          Timeline.record(db, task.contentId, kind, detail);
        });
  }

  private static void set(Handle db, Task task, String assignments, Object... values) {
    if (!update(db, task, assignments, "true", values)) {
      throw new Outage("another worker has taken over");
    }
  }

  private static boolean update(
      Handle db, Task task, String assignments, String condition, Object... values) {
    String sql =
        "UPDATE content c SET %s WHERE %s AND id = ? AND EXISTS (SELECT FROM keeper_task WHERE content_id = c.id AND lease = ?)"
            .formatted(assignments, condition);
    return db.execute(
            sql, Stream.concat(Stream.of(values), Stream.of(task.contentId, task.lease)).toArray())
        == 1;
  }
}
