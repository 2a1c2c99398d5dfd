package dev.holdfast.ledger.content;

import dev.holdfast.ledger.journal.Changes;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.runtime.Step;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Brings the stored assessment of content up to date whenever its payments, its copies or the time
 * call for it. Everything that it writes is derived, except verdicts, which are made once.
 */
public final class Bookkeeper implements Step {
  private static final String LOCK = "(hashtextextended('bookkeeper', 0))";

  private static final int REVIEWS_PER_STEP = 1_000;

  private enum Work {
    NONE,
    DONE,
    MORE_WAITING
  }

  private final Jdbi jdbi;
  private final Policy policy;
  private final Screen screen;
  private final Consumer<Duration> timeToPin;
  private final Clock clock;

  public Bookkeeper(Jdbi jdbi, Policy policy, Screen screen, Clock clock) {
    this(jdbi, policy, screen, _ -> {}, clock);
  }

  public Bookkeeper(
      Jdbi jdbi, Policy policy, Screen screen, Consumer<Duration> timeToPin, Clock clock) {
    this.timeToPin = timeToPin;
    this.screen = screen;
    this.jdbi = jdbi;
    this.policy = policy;
    this.clock = clock;
  }

  @Override
  public boolean step() {
    return work() != Work.NONE;
  }

  /**
   * A step for the daemon's loop, and a second for what the first one's verdicts changed. In a
   * burst every step finds a root or two, so going on while there are any would never let a batch
   * gather.
   */
  public boolean turn() {
    return work() != Work.NONE && work() == Work.MORE_WAITING;
  }

  private Work work() {
    return jdbi.inTransaction(
        db -> {
          // One bookkeeper at a time, so that roots and their members cannot deadlock.
          db.execute("SELECT pg_advisory_xact_lock" + LOCK);
          boolean tookChanges = takeChanges(db);
          var news = new Announcements();
          Work reviewed = review(db, clock.instant(), news);
          news.write(db);
          db.afterCommit(() -> news.timesToPin().forEach(timeToPin));
          return tookChanges ? Work.MORE_WAITING : reviewed;
        });
  }

  /** Runs work during which no daemon may decide, fetch or release anything new. */
  public <T> T whileHeldOff(Supplier<T> work) {
    try (Handle session = jdbi.open()) {
      session.execute("SELECT pg_advisory_lock" + LOCK);
      try {
        return work.get();
      } finally {
        session.execute("SELECT pg_advisory_unlock" + LOCK);
      }
    }
  }

  /** Asks again for work that the keeper's queue should hold and does not. */
  public void requeue() {
    jdbi.useHandle(
        db ->
            db.execute(
                """
                UPDATE content SET review_at = '-infinity' WHERE id IN (
                  SELECT id FROM content WHERE unfinished
                    AND NOT EXISTS (SELECT FROM keeper_task WHERE content_id = id)
                  FOR NO KEY UPDATE SKIP LOCKED)
                """));
  }

  private static boolean takeChanges(Handle db) {
    List<Long> events =
        db.select(
                """
                WITH %s, marked AS (
                  INSERT INTO content (cid)
                  SELECT cid FROM taken WHERE cid IS NOT NULL GROUP BY cid ORDER BY min(rank)
                  ON CONFLICT (cid) DO UPDATE SET review_at = '-infinity')
                SELECT DISTINCT CASE WHEN cid IS NULL THEN event_id ELSE 0 END FROM taken
                UNION SELECT 0 FROM stretch
                """
                    .formatted(Changes.TAKE))
            .mapTo(Long.class)
            .list();
    if (events.stream().anyMatch(event -> event != 0)) {
      rejectInvalid(db, events);
    }
    return !events.isEmpty();
  }

  private static void rejectInvalid(Handle db, List<Long> events) {
    var decisions = new HashMap<Long, Decision>();
    db.createQuery(
            "SELECT id, reason FROM journal_entry WHERE id = ANY(:events) AND kind = 'invalid'")
        .bindArray("events", Long.class, events)
        .map((row, _) -> Map.entry(row.getLong("id"), Reason.invalidCid(row.getString("reason"))))
        .forEach(
            invalid ->
                decisions.put(
                    invalid.getKey(),
                    new Decision.Reject(invalid.getValue().code(), invalid.getValue().text())));
    Decisions.record(db, decisions);
  }

  private Work review(Handle db, Instant now, Announcements news) {
    List<Review.Before> due =
        db.select(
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
                REVIEWS_PER_STEP)
            .map((row, _) -> news.read(row))
            .list();
    if (due.isEmpty()) {
      return Work.NONE;
    }
    if (blockRefused(db, due)) {
      return Work.MORE_WAITING;
    }
    Map<Long, List<CoveringPayment>> payments =
        CoveringPayments.load(db, due.stream().map(before -> before.observed().id()).toList());
    List<Review> reviews =
        due.stream()
            .map(
                before -> {
                  List<CoveringPayment> own =
                      payments.getOrDefault(before.observed().id(), List.of());
                  return new Review(
                      before,
                      Assessor.assess(policy, before.observed(), own, now),
                      now,
                      policy.gracePeriod());
                })
            .toList();
    reviews.forEach(review -> news.consider(review, payments.getOrDefault(review.id(), List.of())));
    save(db, reviews, news);
    schedule(db, reviews);
    var decisions = new HashMap<Long, Decision>();
    reviews.forEach(review -> decisions.putAll(review.after().decisions()));
    Decisions.record(db, decisions);
    if (reviews.stream().anyMatch(Review::changesAccess)) {
      Channel.ACCESS.signal(db);
    }
    return due.size() < REVIEWS_PER_STEP ? Work.DONE : Work.MORE_WAITING;
  }

  /** Returns whether any root was newly blocked. The next step then reviews it as such. */
  private boolean blockRefused(Handle db, List<Review.Before> due) {
    boolean any = false;
    for (Review.Before before : due) {
      Cid root = Cid.parseBare(before.observed().cid());
      Optional<String> refusal =
          before.observed().blocked() == null ? screen.refusal(root) : Optional.empty();
      refusal.ifPresent(why -> Blocking.set(db, root, why));
      any |= refusal.isPresent();
    }
    return any;
  }

  private static void save(Handle db, List<Review> reviews, Announcements news) {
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
        .with("review", Review::nextReview)
        .with("announced", news::mark)
        .bindTo(
            db.createUpdate(
                """
            UPDATE content c SET
              (state, reason_code, reason, paid_until, wanted, wants_members, budget, demand,
               lapsed_at, review_at, announced) =
              (n.state, n.code, n.reason, n.until, n.wanted, n.members, n.budget, n.demand,
               n.lapsed, n.review, n.announced)
            FROM unnest(:id::bigint[], :state::text[], :code::text[], :reason::text[],
                :until::timestamptz[], :wanted::boolean[], :members::boolean[], :budget::bigint[],
                :demand::bigint[], :lapsed::timestamptz[], :review::timestamptz[], :announced::text[])
              n (id, state, code, reason, until, wanted, members, budget, demand, lapsed, review, announced)
            WHERE c.id = n.id
            """))
        .execute();
  }

  /** A request that has not changed leaves its task alone, so that the keeper's back-off holds. */
  private void schedule(Handle db, List<Review> reviews) {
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
            .bind("grace", policy.gracePeriod().toMillis())
            .execute();
    if (scheduled > 0) {
      Channel.KEEPER.signal(db);
    }
  }
}
