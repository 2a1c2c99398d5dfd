package dev.holdfast.chain.solana;

import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The rejected payments of one chain whose refund has not been seen on it. */
record RefundQueue(Jdbi jdbi, String chain) {
  /**
   * One refund, as it was stored.
   *
   * @param attempts how many transactions were signed for it, of which {@code sent} is the last
   * @param quietSlot no refund that was signed before can land after this slot
   */
  record Refund(
      long eventId,
      RefundablePayment payment,
      Instant createdAt,
      int attempts,
      @Nullable SignedTransaction sent,
      @Nullable Long quietSlot,
      @Nullable String obstacle) {}

  /**
   * Takes in new rejections, and returns the refunds that have waited longest for their turn. A
   * payment from before this database stays owed: an earlier one may have honoured it.
   */
  List<Refund> due(Instant now, int limit) {
    return jdbi.withHandle(
        db -> {
          db.execute(
              """
              INSERT INTO solana_refund (event_id, created_at, due_at)
              SELECT event_id, ?, ? FROM pending_verdict v JOIN source s ON s.name = v.chain
              WHERE NOT accept AND chain = ? AND time > s.registered_at - interval '1 hour'
                AND NOT EXISTS (SELECT FROM solana_refund WHERE event_id = v.event_id)
              ON CONFLICT DO NOTHING
              """,
              now,
              now,
              chain);
          return db.select(
                  """
                  SELECT v.*, r.* FROM pending_verdict v JOIN solana_refund r USING (event_id)
                  JOIN source s ON s.name = v.chain
                  WHERE chain = ? AND s.halted IS NULL AND r.due_at <= ?
                  ORDER BY r.due_at, r.event_id LIMIT ?
                  """,
                  chain,
                  now,
                  limit)
              .map((row, _) -> refund(row))
              .list();
        });
  }

  void markQuiet(Refund refund, long slot) {
    jdbi.useTransaction(
        db -> {
          if (update(refund, "quiet_slot = ?", slot)) {
            Decisions.refundLapsed(db, refund.eventId());
          }
        });
  }

  /** With no time, the refund is never looked at again. */
  void putOff(Refund refund, Optional<Instant> until, Optional<String> obstacle) {
    update(refund, "due_at = ?::timestamptz, obstacle = ?", until.map(Instant::toString), obstacle);
  }

  /** False if another sender was first, or the payment is no longer owed. Then do not send it. */
  boolean store(Refund refund, SignedTransaction transaction, Instant checkAt) {
    return jdbi.inTransaction(
        db ->
            update(
                    refund,
                    """
        attempts = attempts + 1, signature = ?, signed = ?, last_valid_height = ?, due_at = ?,
        quiet_slot = NULL, obstacle = NULL
        """,
                    transaction.signature(),
                    transaction.base64(),
                    transaction.lastValidHeight(),
                    checkAt)
                && Decisions.refundSigned(db, refund.eventId()));
  }

  /** Changes nothing if a transaction was signed since {@code refund} was read. */
  private boolean update(Refund refund, String assignments, Object... values) {
    String sql =
        "UPDATE solana_refund r SET "
            + assignments
            + " WHERE event_id = ? AND attempts = ? AND EXISTS (SELECT FROM pending_verdict WHERE event_id = r.event_id)";
    Object[] arguments =
        Stream.concat(Stream.of(values), Stream.of(refund.eventId(), refund.attempts())).toArray();
    return jdbi.withHandle(db -> db.execute(sql, arguments)) == 1;
  }

  private static Refund refund(ResultSet row) throws SQLException {
    String signed = row.getString("signed");
    return new Refund(
        row.getLong("event_id"),
        RefundablePayment.of(row),
        Rows.instant(row, "created_at"),
        row.getInt("attempts"),
        signed == null ? null : new SignedTransaction(signed, row.getLong("last_valid_height")),
        Rows.nullableLong(row, "quiet_slot"),
        row.getString("obstacle"));
  }
}
