package dev.holdfast.ledger.content;

import dev.holdfast.ledger.journal.Changes;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.db.Rows;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;

/** The bookkeeper's reads and writes: which roots to look at, and what should be of each. */
public final class Reviews {
  /** As an assignment, asks the bookkeeper to look at a root. As a test, it has yet to do so. */
  static final String ASKED = "review_at = '-infinity'";

  private Reviews() {}

  /**
   * Asks for a review of each root whose payments changed. Returns the changed entries that name no
   * root, and 0 for all the rest.
   */
  public static List<Long> takeChanges(Handle db) {
    return db.select(
            """
            WITH %s, marked AS (
              INSERT INTO content (cid)
              SELECT cid FROM taken WHERE cid IS NOT NULL GROUP BY cid ORDER BY min(rank)
              ON CONFLICT (cid) DO UPDATE SET %s)
            SELECT DISTINCT CASE WHEN cid IS NULL THEN event_id ELSE 0 END FROM taken
            UNION SELECT 0 FROM stretch
            """
                .formatted(Changes.TAKE, ASKED))
        .mapTo(Long.class)
        .list();
  }

  /** Asks again for work that the keeper's queue should hold and does not. */
  public static void requeue(Handle db) {
    db.execute(
        """
        UPDATE content SET %s WHERE id IN (
          SELECT id FROM content WHERE unfinished
            AND NOT EXISTS (SELECT FROM keeper_task WHERE content_id = id)
          FOR NO KEY UPDATE SKIP LOCKED)
        """
            .formatted(ASKED));
  }

  /** The roots that are due, with their descriptors and those descriptors' members. */
  public static List<Review.Before> lockDue(Handle db, Instant now, int limit) {
    return db.select(
            """
            WITH due AS (SELECT id FROM content WHERE review_at <= ? ORDER BY review_at LIMIT ?),
            root AS (
              SELECT id FROM due
              UNION SELECT root_id FROM content_member WHERE member_id IN (SELECT id FROM due)),
            related AS (
              SELECT id FROM root
              UNION SELECT member_id FROM content_member WHERE root_id IN (SELECT id FROM root))
            SELECT * FROM content WHERE id = ANY(ARRAY(SELECT id FROM related))
            ORDER BY id FOR NO KEY UPDATE
            """,
            now,
            limit)
        .map((row, _) -> Review.Before.read(row))
        .list();
  }

  public static List<Review.Before> stored(Handle db, List<Long> ids) {
    return db.createQuery("SELECT * FROM content WHERE id = ANY(:ids)")
        .bindArray("ids", Long.class, ids)
        .map((row, _) -> Review.Before.read(row))
        .list();
  }

  /** The CIDs whose stored period may be about to change. */
  public static Set<String> inFlux(Handle db) {
    return db.select(
            """
            SELECT cid FROM unseen_change
            UNION SELECT cid FROM content WHERE review_at <= now() OR (unfinished AND wanted)
            UNION SELECT cid FROM content JOIN keeper_task ON content_id = id WHERE lease IS NOT NULL
            """)
        .mapTo(String.class)
        .set();
  }

  /** Each of these roots and of their descriptors, followed by its own members. */
  public static Map<Long, List<ObservedRoot>> groups(Handle db, List<Long> contentIds) {
    return db.createQuery(
            """
            WITH root AS (
              SELECT unnest(:ids) AS id
              UNION SELECT root_id FROM content_member WHERE member_id = ANY(:ids))
            SELECT g.root_id, c.* FROM (
              SELECT id AS root_id, id AS member_id, 0 AS ordinal FROM root
              UNION ALL SELECT m.* FROM root JOIN content_member m ON m.root_id = root.id) g
            JOIN content c ON c.id = g.member_id ORDER BY g.ordinal
            """)
        .bindArray("ids", Long.class, contentIds)
        .map((row, _) -> Map.entry(row.getLong("root_id"), ObservedRoot.read(row)))
        .collect(Rows.groupedByKey());
  }

  /** {@code announced} gives the mark of the last outcome that was announced. */
  public static void save(
      Handle db, List<Review> reviews, Function<Review, @Nullable String> announced) {
    new Columns<>(reviews)
        .with("id", Review::id)
        .with("state", review -> review.after().state())
        .with("code", review -> review.reason().map(Reason::code).orElse(null))
        .with("reason", review -> review.reason().map(Reason::text).orElse(null))
        .with("until", review -> review.after().paidUntil())
        .with("wanted", review -> review.after().wanted())
        .with("members", review -> review.after().wantsMembers())
        .with("budget", review -> review.after().budget())
        .with("demand", review -> review.after().demand())
        .with("lapsed", Review::lapsedAt)
        .with("last", Review::lastLapse)
        .with("payment", Review::paymentAtLapse)
        .with("review", Review::nextReview)
        .with("announced", announced::apply)
        .bindTo(
            db.createUpdate(
                """
            UPDATE content c SET
              (state, reason_code, reason, paid_until, wanted, wants_members, budget, demand,
               lapsed_at, last_lapse, payment_at_lapse, review_at, announced) =
              (n.state, n.code, n.reason, n.until, n.wanted, n.members, n.budget, n.demand,
               n.lapsed, n.last, n.payment, n.review, n.announced)
            FROM unnest(:id::bigint[], :state::text[], :code::text[], :reason::text[],
                :until::timestamptz[], :wanted::boolean[], :members::boolean[], :budget::bigint[],
                :demand::bigint[], :lapsed::timestamptz[], :last::timestamptz[], :payment::bigint[],
                :review::timestamptz[], :announced::text[])
              n (id, state, code, reason, until, wanted, members, budget, demand, lapsed, last, payment, review, announced)
            WHERE c.id = n.id
            """))
        .execute();
  }

  /** A request that has not changed leaves its task alone, so that the keeper's back-off holds. */
  public static void schedule(Handle db, List<Review> reviews, Duration grace) {
    int scheduled =
        new Columns<>(reviews)
            .with("id", Review::id)
            .with("changed", Review::changesWork)
            .bindTo(
                db.createUpdate(
                    """
                WITH n AS (
                  SELECT c.id, c.unfinished, u.changed,
                    CASE WHEN c.blocked IS NULL OR c.replicas = 0 THEN c.lapsed_at END AS lapsed_at
                  FROM unnest(:id::bigint[], :changed::boolean[]) u (id, changed) JOIN content c USING (id)
                ), dropped AS (
                  DELETE FROM keeper_task t USING n
                  WHERE t.content_id = n.id AND NOT n.unfinished AND t.lease IS NULL)
                INSERT INTO keeper_task (content_id, due_at, queued_at)
                SELECT id, due, due FROM n, coalesce(lapsed_at + :grace * interval '1 ms', now()) due
                WHERE unfinished AND (changed OR NOT EXISTS (SELECT FROM keeper_task WHERE content_id = n.id))
                ON CONFLICT (content_id) DO UPDATE
                  SET due_at = excluded.due_at, queued_at = excluded.due_at,
                    revision = keeper_task.revision + 1, attempts = 0
                """))
            .bind("grace", grace.toMillis())
            .execute();
    if (scheduled > 0) {
      Channel.KEEPER.signal(db);
    }
  }

  /** Gives this mark to the roots that have none. Periods that end by then count as warned of. */
  public static void markUnannounced(Handle db, String mark, Instant warnedUntil) {
    db.execute(
        """
        UPDATE content SET announced = ?, %s,
          warned_until = CASE WHEN pinned_at IS NULL THEN warned_until ELSE ? END
        WHERE announced IS NULL
        """
            .formatted(ASKED),
        mark,
        warnedUntil);
  }

  /** Pinned roots whose period ends within {@code lead}, once for each {@code paidUntil}. */
  public static Query takeExpiring(Handle db, Instant now, Duration lead, int limit) {
    return db.select(
        """
            UPDATE content SET warned_until = paid_until WHERE id = ANY(ARRAY(
              SELECT id FROM content
              WHERE announced = 'pinned' AND warned_until < paid_until
                AND paid_until > ? AND paid_until <= ? AND blocked IS NULL AND (%s) IS NOT TRUE
              ORDER BY paid_until LIMIT ? FOR NO KEY UPDATE SKIP LOCKED))
            RETURNING cid, state, reason_code, reason, size, paid_until
            """
            .formatted(ASKED),
        now,
        now.plus(lead),
        limit);
  }
}
