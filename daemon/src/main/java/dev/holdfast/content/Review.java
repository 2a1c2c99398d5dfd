package dev.holdfast.content;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One root's new assessment beside what was stored before. */
record Review(Before before, Assessment after, Instant now) {
  record Before(
      Holding holding,
      @Nullable Instant paidUntil,
      boolean wanted,
      long demand,
      @Nullable Instant lapsedAt) {
    static Before read(ResultSet row) throws SQLException {
      return new Before(
          Holding.read(row),
          Rows.nullableInstant(row, "paid_until"),
          row.getBoolean("wanted"),
          row.getLong("demand"),
          Rows.nullableInstant(row, "lapsed_at"));
    }
  }

  long id() {
    return before.holding().id();
  }

  Optional<Reason> reason() {
    return Optional.ofNullable(after.reason());
  }

  /** Grace runs from when we saw protection end, so a refund or a reorganisation gets all of it. */
  @Nullable Instant lapsedAt() {
    return after.protectedNow() ? null : requireNonNullElse(before.lapsedAt(), now);
  }

  /** At once after a verdict, which changes how its payment counts; else when the period ends. */
  @Nullable Instant nextReview() {
    if (!after.decisions().isEmpty()) {
      return now;
    }
    Instant paidUntil = after.paidUntil();
    return paidUntil != null && paidUntil.isAfter(now) ? paidUntil : null;
  }

  boolean changesAccess() {
    return before.paidUntil() != null && !before.paidUntil().equals(after.paidUntil());
  }

  boolean changesWork() {
    return before.wanted() != after.wanted()
        || before.demand() != after.demand()
        || !Objects.equals(before.lapsedAt(), lapsedAt());
  }
}
