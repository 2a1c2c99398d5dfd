package dev.holdfast.ledger.bookkeeper;

import dev.holdfast.ledger.content.Blocking;
import dev.holdfast.ledger.content.Review;
import dev.holdfast.ledger.content.Reviews;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Channel;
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
import java.util.stream.Collectors;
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

  private static boolean takeChanges(Handle db) {
    List<Long> entries = Reviews.takeChanges(db);
    if (entries.stream().anyMatch(entry -> entry != 0)) {
      rejectInvalid(db, entries);
    }
    return !entries.isEmpty();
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
    List<Review.Before> due = Reviews.lockDue(db, now, REVIEWS_PER_STEP);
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
    Reviews.save(db, reviews, news::mark);
    Reviews.schedule(db, reviews, policy.gracePeriod());
    var decisions = new HashMap<Long, Decision>();
    reviews.forEach(review -> decisions.putAll(review.after().decisions()));
    Decisions.record(db, decisions);
    decisions
        .keySet()
        .retainAll(
            payments.values().stream()
                .flatMap(List::stream)
                .filter(payment -> payment.standing() == CoveringPayment.Standing.REVOCABLE)
                .map(CoveringPayment::eventId)
                .collect(Collectors.toSet()));
    Decisions.overturn(db, decisions);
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
}
