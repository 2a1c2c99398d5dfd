package dev.holdfast.ledger.bookkeeper;

import dev.holdfast.ledger.content.ObservedRoot;
import dev.holdfast.ledger.content.Review;
import dev.holdfast.ledger.content.Reviews;
import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.eventlog.Event;
import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.eventlog.EventType;
import dev.holdfast.ledger.journal.LocalSource;
import dev.holdfast.ledger.journal.Payments;
import dev.holdfast.ledger.policy.Reason;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * The events of one of the bookkeeper's transactions. Each root keeps a mark of the last outcome
 * that was announced, and only another outcome makes an event: a repair or a second look does not.
 */
public final class Announcements {
  private static final String PINNED = "pinned";

  /** Whatever is first found of this root happened before the database was lost. */
  private static final String RECOVERED = "recovered";

  /** The data of every event about content. */
  record Notice(
      String cid,
      State state,
      @Nullable String reasonCode,
      @Nullable String reason,
      @Nullable Long size,
      @Nullable Instant paidUntil) {}

  private final Map<Long, @Nullable String> marks = new HashMap<>();
  private final List<Event> events = new ArrayList<>();
  private final List<Duration> timesToPin = new ArrayList<>();

  Announcements() {}

  /**
   * Keeps a rebuilt database from announcing its past. Call it with the chains read and the
   * bookkeeper held off.
   *
   * @param warnedUntil periods that end by then have had their {@code expiring}
   */
  public static void skipHistory(Handle db, Instant warnedUntil) {
    Reviews.markUnannounced(db, RECOVERED, warnedUntil);
    Payments.skipFinalRefunds(db);
  }

  /** What to store as a root's mark, once its review has been considered. */
  @Nullable String mark(Review review) {
    return marks.get(review.id());
  }

  void consider(Review review, List<CoveringPayment> payments) {
    String before = review.before().announced();
    marks.put(review.id(), before);
    Optional<String> outcome = outcome(review, payments);
    if (RECOVERED.equals(before)) {
      // Its replicas have yet to be checked, or it is blocked; neither makes it a new pin.
      boolean held = review.before().observed().pinnedAt() != null;
      marks.put(review.id(), outcome.orElse(held ? PINNED : null));
    } else if (outcome.isPresent() && !outcome.get().equals(before)) {
      marks.put(review.id(), outcome.get());
      announce(review, payments);
    }
  }

  private static Optional<String> outcome(Review review, List<CoveringPayment> payments) {
    return switch (review.after().state()) {
      case PINNED -> Optional.of(PINNED);
      case EXPIRED -> Optional.of("expired " + review.after().paidUntil());
      case FAILED -> failure(review, payments);
      case STAGED, CONFIRMING, FETCHING, BLOCKED -> Optional.empty();
    };
  }

  /** One for each payment or unpaid upload. A draw that guessed too low is followed by another. */
  private static Optional<String> failure(Review review, List<CoveringPayment> payments) {
    Optional<CoveringPayment> newest =
        payments.stream().max(Comparator.comparingLong(CoveringPayment::eventId));
    if (newest.isEmpty()) {
      return Optional.of("failed " + review.before().observed().stagedUntil());
    }
    boolean outgrown =
        newest.get().chain().equals(LocalSource.BALANCES)
            && review.reason().filter(why -> why.code().equals("UNDERPAID")).isPresent();
    return outgrown ? Optional.empty() : Optional.of("failed " + newest.get().eventId());
  }

  private void announce(Review review, List<CoveringPayment> payments) {
    ObservedRoot observed = review.before().observed();
    State state = review.after().state();
    var notice =
        new Notice(
            observed.cid(),
            state,
            review.reason().map(Reason::code).orElse(null),
            review.reason().map(Reason::text).orElse(null),
            observed.size(),
            review.after().paidUntil());
    events.add(new Event(EventType.parse(state.name()), observed.cid(), notice));
    if (state == State.PINNED) {
      payments.stream()
          .filter(payment -> payment.standing() == CoveringPayment.Standing.UNDECIDED)
          .map(CoveringPayment::time)
          .min(Comparator.naturalOrder())
          .map(paid -> Duration.between(paid, review.now()))
          .ifPresent(wait -> timesToPin.add(wait.isNegative() ? Duration.ZERO : wait));
    }
  }

  /** From each first payment's chain time to its {@code pinned}. */
  List<Duration> timesToPin() {
    return timesToPin;
  }

  /**
   * Adds the refunds that have become final, and writes it all. Nothing may follow but the commit.
   */
  void write(Handle db) {
    Payments.takeFinalRefunds(db)
        .forEach(
            refund ->
                events.add(
                    new Event(EventType.REFUNDED, Objects.toString(refund.cid(), null), refund)));
    EventLog.append(db, events);
  }
}
