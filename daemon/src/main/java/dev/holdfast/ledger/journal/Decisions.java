package dev.holdfast.ledger.journal;

import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Verdicts on payments, from when they are made until the chain has carried them out. */
public record Decisions(Jdbi jdbi) {
  /** A verdict that the chain has yet to carry out. {@code eventId} is the payment's row. */
  public record Pending(long eventId, JournalEntry.Paid payment, Decision decision) {}

  /**
   * Records verdicts by payment row. One that is not final or already has an outcome is skipped.
   */
  public static void record(Handle db, Map<Long, Decision> decisions) {
    if (decisions.isEmpty()) {
      return;
    }
    new Columns<>(List.copyOf(decisions.keySet()))
        .with("event", id -> id)
        .with(
            "code",
            id -> decisions.get(id) instanceof Decision.Reject reject ? reject.code() : null)
        .with(
            "reason",
            id -> decisions.get(id) instanceof Decision.Reject reject ? reject.reason() : null)
        .with(
            "size",
            id -> decisions.get(id) instanceof Decision.Accept accept ? accept.size() : null)
        .with(
            "until",
            id -> decisions.get(id) instanceof Decision.Accept accept ? accept.paidUntil() : null)
        .bindTo(
            db.createUpdate(
                """
            INSERT INTO decision (event_id, accept, code, reason, size, paid_until, closed)
            SELECT n.event, n.code IS NULL, n.code, n.reason, n.size, n.until,
                   n.code IS NULL AND NOT c.escrow
            FROM unnest(:event::bigint[], :code::text[], :reason::text[], :size::bigint[],
                        :until::timestamptz[]) n (event, code, reason, size, until)
            JOIN payment p ON p.event_id = n.event AND p.final AND p.status = 'escrowed'
            JOIN chain c ON c.name = p.chain
            ON CONFLICT DO NOTHING
            """))
        .execute();
    Channel.SETTLEMENT.signal(db);
  }

  /** Turns rejections into acceptances, but for those whose refund has been signed meanwhile. */
  public static void overturn(Handle db, Map<Long, Decision> decisions) {
    decisions.forEach(
        (event, decision) -> {
          if (decision instanceof Decision.Accept accept) {
            db.execute(
                """
                UPDATE decision SET accept = true, code = NULL, reason = NULL, size = ?, paid_until = ?,
                  decided_at = now(), closed = true
                WHERE event_id = ? AND NOT refund_in_flight
                  AND EXISTS (SELECT FROM revocable_rejection WHERE event_id = decision.event_id)
                """,
                accept.size(),
                accept.paidUntil(),
                event);
          }
        });
  }

  /** Makes a rejection stand while its refund may land. False if it has been overturned. */
  public static boolean refundSigned(Handle db, long event) {
    return db.execute(
            "UPDATE decision SET refund_in_flight = true WHERE event_id = ? AND NOT accept", event)
        == 1;
  }

  /** The refund that was signed can no longer land, so the ledger looks at the payment again. */
  public static void refundLapsed(Handle db, long event) {
    db.execute(
        """
        WITH lapsed AS (
          UPDATE decision SET refund_in_flight = false WHERE event_id = ? AND refund_in_flight RETURNING event_id)
        INSERT INTO chain_change (event_id, cid) SELECT id, cid FROM lapsed JOIN chain_event ON id = event_id
        """,
        event);
  }

  /**
   * The oldest verdicts of a running chain for whose payment no outcome has been seen. One comes
   * back here if a reorganisation undoes its outcome.
   */
  public List<Pending> pending(String chain, int limit) {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    SELECT e.*, d.accept, d.code, d.reason AS why, d.size, d.paid_until
                    FROM decision d
                    JOIN chain_event e ON e.id = d.event_id
                    JOIN chain c ON c.name = e.chain
                    WHERE NOT d.closed AND e.chain = ? AND c.halted IS NULL
                      AND e.position <= c.final_position
                      AND NOT EXISTS (SELECT FROM chain_event o
                        WHERE o.chain = e.chain AND o.payment_id = e.payment_id AND o.outcome)
                    ORDER BY d.event_id LIMIT ?
                    """,
                    chain,
                    limit)
                .map((row, _) -> new Pending(row.getLong("id"), EntryRows.paid(row), decision(row)))
                .list());
  }

  /** How many of a chain's verdicts are not yet final on it. */
  public long unsettled(String chain) {
    return jdbi.withHandle(
        db ->
            db.select(
                    // A verdict that raced with a payer's own refund is never marked closed.
                    """
                    SELECT count(*) FROM decision d
                    JOIN chain_event e ON e.id = d.event_id JOIN chain c ON c.name = e.chain
                    WHERE NOT d.closed AND e.chain = ? AND NOT EXISTS (SELECT FROM chain_event o
                      WHERE o.chain = e.chain AND o.payment_id = e.payment_id AND o.outcome
                        AND o.position <= c.final_position)
                    """,
                    chain)
                .mapTo(long.class)
                .one());
  }

  private static Decision decision(ResultSet row) throws SQLException {
    return row.getBoolean("accept")
        ? new Decision.Accept(row.getLong("size"), Rows.instant(row, "paid_until"))
        : new Decision.Reject(row.getString("code"), row.getString("why"));
  }
}
