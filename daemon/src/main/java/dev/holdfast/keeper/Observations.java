package dev.holdfast.keeper;

import dev.holdfast.cid.Cid;
import dev.holdfast.content.Reason;
import dev.holdfast.db.Columns;
import dev.holdfast.runtime.Outage;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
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

  record Car(long size, long blocks, long length, String sha256) {}

  record Located(Cid cid, long offset, int length) {}

  private final Jdbi jdbi;

  Observations(Jdbi jdbi) {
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
    jdbi.useHandle(
        db ->
            set(
                db,
                task,
                "failure_code = ?, failure = ?, failed_demand = ?",
                reason.code(),
                reason.text(),
                demand));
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

  /** The first batch replaces what an interrupted pass left. */
  void index(Task task, List<Located> blocks, boolean first) {
    jdbi.useTransaction(
        db -> {
          set(db, task, "stored = true");
          if (first) {
            db.execute("DELETE FROM block WHERE content_id = ?", task.contentId);
          }
          new Columns<>(blocks)
              .with("offset", Located::offset)
              .with("length", Located::length)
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

  void archived(Task task, Car car, Collection<String> archives, boolean enough) {
    jdbi.useTransaction(
        db -> {
          set(
              db,
              task,
              "size = ?, blocks = ?, car_length = ?, car_sha256 = ?, archived = ?",
              car.size(),
              car.blocks(),
              car.length(),
              car.sha256(),
              enough);
          for (String archive : archives) {
            db.execute(
                "INSERT INTO archive_copy VALUES (?, ?, now()) ON CONFLICT (content_id, archive) DO UPDATE SET checked_at = now()",
                task.contentId,
                archive);
          }
        });
  }

  void complete(Task task, int replicas, Instant now) {
    jdbi.useHandle(
        db ->
            set(
                db,
                task,
                "replicas = ?, replicas_checked_at = now(), replicated = true, pinned_at = coalesce(pinned_at, ?), failure_code = NULL, failure = NULL",
                replicas,
                now));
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
    jdbi.useHandle(db -> set(db, task, gone ? "replicas = 0" : "replicated = false"));
  }

  /** Stops claiming replicas. Returns false, changing nothing, if a payment may have come. */
  boolean releaseReplicas(Task task, Instant lapsedAt) {
    return jdbi.withHandle(
        db ->
            update(
                db,
                task,
                "replicas = 0, replicated = false, pinned_at = NULL",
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
    jdbi.useHandle(db -> set(db, task, "stored = false"));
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
