package dev.holdfast.ledger.journal;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Conditions;
import dev.holdfast.platform.db.Page;
import dev.holdfast.platform.db.Paging;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Looks payments up, whatever became of them. */
public record Payments(Jdbi jdbi) {
  /** Empty fields match everything. The status {@code owed} means rejected and not yet refunded. */
  public record Filter(
      Optional<String> chain,
      Optional<String> payer,
      Optional<Cid> cid,
      Optional<String> transaction,
      Optional<String> kind,
      Optional<String> status) {}

  private static final int REFUNDS_AT_ONCE = 1_000;

  public Optional<Payment> find(String chain, String id) {
    return jdbi.withHandle(
        db ->
            db.select("SELECT * FROM payment WHERE chain = ? AND payment_id = ?", chain, id)
                .map((row, _) -> Payment.read(row))
                .findOne());
  }

  /** Newest first. */
  public Page<Payment> list(Filter filter, Paging paging) {
    Optional<String> owed = filter.status().filter("owed"::equals);
    var where =
        new Conditions()
            .and("chain = ?", filter.chain())
            .and("payer = ?", filter.payer())
            .and("cid = ?", filter.cid().map(Cid::toString))
            .and("transaction = ?", filter.transaction())
            .and("kind = ?", filter.kind())
            .and(
                "status = ? AND event_id IN (SELECT event_id FROM decision WHERE NOT closed AND NOT accept)",
                owed.map(_ -> "escrowed"))
            // The status is worked out row by row, so the rare ones are narrowed by an index first.
            .and(
                "(chain, payment_id) IN (SELECT chain, payment_id FROM chain_event WHERE kind = ?)",
                filter.status().filter(status -> status.matches("refunded|unmatched")))
            .and(
                "event_id = ANY(ARRAY(" + Escrow.UNSETTLED + "))",
                filter.status().filter("escrowed"::equals))
            .and("status = ?", filter.status().filter(status -> !status.matches("owed|accepted")))
            // Nearly all are accepted, and the planner expects that only of a negation.
            .and(
                "status NOT IN ('escrowed', 'refunded', 'unmatched')",
                filter.status().filter("accepted"::equals));
    return jdbi.inTransaction(
        db -> {
          // These joins read a whole table before their first row, and a page needs few.
          db.execute("SET LOCAL enable_hashjoin = off; SET LOCAL enable_mergejoin = off");
          return paging.read(db, "payment", "event_id", where, (row, _) -> Payment.read(row));
        });
  }

  /**
   * The refunds that have become final, each once. A cancelled grant moves no money and is none.
   */
  public static List<Payment> takeFinalRefunds(Handle db) {
    List<Long> refunds =
        db.select(
                """
                SELECT e.id FROM chain_event e WHERE kind = 'refunded' AND NOT announced
                  AND position <= (SELECT final_position FROM chain WHERE name = e.chain)
                ORDER BY e.id LIMIT ? FOR NO KEY UPDATE SKIP LOCKED
                """,
                REFUNDS_AT_ONCE)
            .mapTo(Long.class)
            .list();
    if (refunds.isEmpty()) {
      return List.of();
    }
    return db.createQuery(
            """
            WITH refund AS (
              UPDATE chain_event SET announced = true WHERE id = ANY(:ids) RETURNING id, chain, payment_id)
            SELECT p.* FROM refund JOIN payment p USING (chain, payment_id)
            WHERE p.kind <> 'keep' ORDER BY refund.id
            """)
        .bindArray("ids", Long.class, refunds)
        .map((row, _) -> Payment.read(row))
        .list();
  }

  /** Leaves the refunds that are final by now out of {@link #takeFinalRefunds}. */
  public static void skipFinalRefunds(Handle db) {
    db.execute(
        """
        UPDATE chain_event e SET announced = true FROM chain c
        WHERE kind = 'refunded' AND NOT announced AND c.name = e.chain AND position <= final_position
        """);
  }

  /** Streams every payment, oldest first, from one snapshot. */
  public void forEach(Consumer<Payment> action) {
    jdbi.useTransaction(
        db -> {
          db.execute("SET LOCAL idle_in_transaction_session_timeout = 0");
          db.select("SELECT * FROM payment ORDER BY time, chain, position")
              .setFetchSize(1000)
              .map((row, _) -> Payment.read(row))
              .forEach(action);
        });
  }
}
