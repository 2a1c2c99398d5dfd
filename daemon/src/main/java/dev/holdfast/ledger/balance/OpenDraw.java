package dev.holdfast.ledger.balance;

import static java.util.Objects.requireNonNull;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.journal.LocalSource;
import dev.holdfast.ledger.policy.Reason;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * A draw whose credit is still held back. Closing it charges what the ledger granted, or nothing.
 *
 * @param acceptedSize the measured size, if the ledger has accepted the draw
 * @param code why the ledger rejected it, if it has
 * @param coveredUntil how far its request had paid before
 */
record OpenDraw(
    long request,
    String wallet,
    String paymentId,
    Instant time,
    BigInteger credit,
    long seconds,
    @Nullable Long acceptedSize,
    @Nullable String code,
    @Nullable String reason,
    @Nullable Instant coveredUntil) {

  private static final String SELECT =
      """
      SELECT o.*, e.payment_id, e.time, e.seconds, d.size AS accepted_size, d.code, d.reason, r.covered_until
      FROM open_draw o JOIN journal_entry e ON e.id = o.event_id JOIN pin_request r ON r.id = o.request
      LEFT JOIN verdict d ON d.event_id = o.event_id
      """;

  static List<OpenDraw> decided(Handle db, int limit) {
    return db.select(SELECT + "WHERE d.event_id IS NOT NULL ORDER BY o.event_id LIMIT ?", limit)
        .mapTo(OpenDraw.class)
        .list();
  }

  static Optional<OpenDraw> of(Handle db, long request) {
    return db.select(SELECT + "WHERE o.request = ?", request).mapTo(OpenDraw.class).findOne();
  }

  /** Charges it if it was accepted, and otherwise takes it out of the ledger. */
  void close(LocalSource.Turn turn, DrawRules rules) {
    turn.db().execute("DELETE FROM open_draw WHERE request = ?", request);
    if (acceptedSize != null) {
      charge(turn.db(), acceptedSize, rules.renewAhead());
    } else if (code != null) {
      turn.cancel(paymentId, code);
      retryOrFail(turn, new Reason(code, requireNonNull(reason)), rules);
    } else {
      turn.cancel(paymentId, "WITHDRAWN");
    }
  }

  private void charge(Handle db, long size, Duration renewAhead) {
    long granted = Math.min(seconds, Ledger.seconds(new ByteSeconds(credit), List.of(size)));
    Instant from = coveredUntil != null && coveredUntil.isAfter(time) ? coveredUntil : time;
    Instant until = from.plusSeconds(granted);
    db.execute(
        """
        INSERT INTO account VALUES (?, ?::numeric)
        ON CONFLICT (wallet) DO UPDATE SET spent = account.spent + excluded.spent
        """,
        wallet,
        ByteSeconds.of(Ledger.billableSize(size), granted).toString());
    db.execute(
        "UPDATE pin_request SET size = ?, covered_until = ?, due_at = ?, dial_at = NULL WHERE id = ?",
        size,
        until,
        until.minus(renewAhead),
        request);
  }

  /** A pin that has been paid for outlasts a block, which may be lifted, and a slow repair. */
  private void retryOrFail(LocalSource.Turn turn, Reason why, DrawRules rules) {
    boolean tooSmall = why.code().equals("UNDERPAID");
    boolean paidBefore = coveredUntil != null;
    boolean stillCovered = coveredUntil != null && coveredUntil.isAfter(turn.now());
    if (tooSmall
        || stillCovered
        || why.code().equals("TOO_LATE")
        || (paidBefore && why.code().equals("BLOCKED"))) {
      turn.db()
          .execute(
              "UPDATE pin_request SET outgrown = greatest(outgrown, ?::numeric), due_at = ? WHERE id = ?",
              tooSmall ? credit.toString() : "0",
              paidBefore ? turn.now().plus(rules.retry()) : turn.now(),
              request);
    } else {
      BalanceCharger.fail(turn.db(), request, why);
    }
  }
}
