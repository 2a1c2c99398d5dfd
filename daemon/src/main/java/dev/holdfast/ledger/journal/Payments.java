package dev.holdfast.ledger.journal;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Conditions;
import dev.holdfast.platform.db.Page;
import dev.holdfast.platform.db.Paging;
import java.util.Optional;
import java.util.function.Consumer;
import org.jdbi.v3.core.Jdbi;

/** Looks payments up, whatever became of them. */
public final class Payments {
  /** Empty fields match everything. The status {@code owed} means rejected and not yet refunded. */
  public record Filter(
      Optional<String> chain,
      Optional<String> payer,
      Optional<Cid> cid,
      Optional<String> transaction,
      Optional<String> kind,
      Optional<String> status) {}

  private static final String MARK =
      "least(coalesce((SELECT position FROM escrow_mark WHERE chain = name), 0), final_position)";

  /** Holds every payment that is in escrow, and few others. */
  private static final String UNSETTLED =
      """
      SELECT e.id FROM chain, LATERAL (
        SELECT id FROM chain_event WHERE chain = name AND position > %s ORDER BY position) e
      UNION ALL SELECT event_id FROM decision WHERE NOT closed
      """
          .formatted(MARK);

  private final Jdbi jdbi;

  public Payments(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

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
                "event_id = ANY(ARRAY(" + UNSETTLED + "))",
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

  /** A step that moves the mark of each chain with no escrow past the payments that are decided. */
  public boolean markDecided() {
    jdbi.useHandle(
        db ->
            db.execute(
                """
                INSERT INTO escrow_mark SELECT name, least(final_position, (
                  SELECT position - 1 FROM payment WHERE chain = name AND position > %s
                    AND status = 'escrowed' AND accept IS NULL ORDER BY position LIMIT 1))
                FROM chain WHERE NOT escrow ORDER BY name
                ON CONFLICT (chain) DO UPDATE SET position = excluded.position WHERE escrow_mark.position <> excluded.position
                """
                    .formatted(MARK)));
    return false;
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
