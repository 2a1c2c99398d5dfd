package dev.holdfast.ledger.content;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One root's new assessment beside what was stored before. */
public record Review(Before before, Assessment after, Instant now, Duration grace) {
  public record Before(
      ObservedRoot observed,
      @Nullable Instant paidUntil,
      boolean wanted,
      long demand,
      @Nullable Instant lapsedAt,
      @Nullable Instant lastLapse,
      long paymentAtLapse,
      @Nullable String announced) {
    static Before read(ResultSet row) throws SQLException {
      return new Before(
          ObservedRoot.read(row),
          Rows.nullableInstant(row, "paid_until"),
          row.getBoolean("wanted"),
          row.getLong("demand"),
          Rows.nullableInstant(row, "lapsed_at"),
          Rows.nullableInstant(row, "last_lapse"),
          row.getLong("payment_at_lapse"),
          row.getString("announced"));
    }
  }

  public long id() {
    return before.observed().id();
  }

  public Optional<Reason> reason() {
    return Optional.ofNullable(after.reason());
  }

  /** Grace runs from when we saw protection end, so a refund or a reorganisation gets all of it. */
  @Nullable Instant lapsedAt() {
    return after.protectedNow()
        ? null
        : requireNonNullElse(
            before.lapsedAt(), after.graceless() ? now.minus(grace) : startOfNewGrace());
  }

  /**
   * A revival puts the end of the old grace back by the time that it bought, and by as much again.
   * Otherwise dust, or a payment that is refunded, could keep content for ever.
   */
  private Instant startOfNewGrace() {
    Instant last = revivedFrom();
    boolean firstPaidPeriod = before.paymentAtLapse() == 0 && !after.acceptedSeconds().isEmpty();
    if (last == null || firstPaidPeriod) {
      return now;
    }
    long since =
        after.acceptedSeconds().tailMap(before.paymentAtLapse(), false).values().stream()
            .mapToLong(Long::longValue)
            .sum();
    long bought = Math.min(since, grace.toSeconds() + 1);
    Instant earned =
        Collections.max(
            List.of(last.plusSeconds(2 * bought), now.minus(grace).plusSeconds(bought)));
    return Collections.min(List.of(earned, now));
  }

  /** Content that was released, or never pinned, begins with a first period. */
  private @Nullable Instant revivedFrom() {
    if (before.observed().pinnedAt() == null) {
      return null;
    }
    return before.lapsedAt() == null ? before.lastLapse() : before.lapsedAt();
  }

  @Nullable Instant lastLapse() {
    return after.protectedNow() ? revivedFrom() : lapsedAt();
  }

  long paymentAtLapse() {
    return after.protectedNow() || after.acceptedSeconds().isEmpty()
        ? before.paymentAtLapse()
        : after.acceptedSeconds().lastKey();
  }

  /** At once after a verdict, which changes how its payment counts; else when a period ends. */
  @Nullable Instant nextReview() {
    if (!after.decisions().isEmpty()) {
      return now;
    }
    return Stream.of(after.paidUntil(), before.observed().stagedUntil())
        .filter(end -> end != null && end.isAfter(now))
        .min(Comparator.naturalOrder())
        .orElse(null);
  }

  public boolean changesAccess() {
    return before.paidUntil() != null
        && (!before.paidUntil().equals(after.paidUntil()) || after.state() == State.BLOCKED);
  }

  boolean changesWork() {
    return before.wanted() != after.wanted()
        || after.state() == State.BLOCKED
        || before.demand() != after.demand()
        || !Objects.equals(before.lapsedAt(), lapsedAt());
  }
}
