package dev.holdfast.ledger.journal;

import java.util.List;
import org.jdbi.v3.core.Handle;

/**
 * The payments that are not settled yet. Each source has a mark up to which all are, so that only
 * the history after it has to be read.
 */
public final class Escrow {
  /** A rescan makes nothing final, and so takes the mark back. */
  private static final String MARK =
      "least(coalesce((SELECT position FROM escrow_mark WHERE chain = name), 0), final_position)";

  /** The payments after the mark of the source {@code chain} that have no final outcome. */
  private static final String HELD =
      """
      FROM chain_event e LEFT JOIN decision d ON d.event_id = e.id
      WHERE e.chain = name AND e.position > %s AND kind IN ('pin', 'parse', 'invalid')
        AND ((SELECT position FROM chain_event o
              WHERE o.chain = name AND o.payment_id = e.payment_id AND o.outcome) <= final_position) IS NOT TRUE
      """
          .formatted(MARK);

  /** Holds the id of every payment that is in escrow, and of few others. */
  static final String UNSETTLED =
      """
      SELECT e.id FROM chain, LATERAL (
        SELECT id FROM chain_event WHERE chain = name AND position > %s ORDER BY position) e
      UNION ALL SELECT event_id FROM decision WHERE NOT closed
      """
          .formatted(MARK);

  /** One token's share, with the ages in seconds of its oldest payment and its oldest verdict. */
  public record Held(String token, long payments, double amount, double oldest, double decided) {}

  private Escrow() {}

  public static List<Held> held(Handle db, String source) {
    return db.select(
            """
            SELECT held.* FROM chain, LATERAL (
              SELECT token, count(*) AS payments, sum(amount) AS amount,
                extract(epoch FROM now() - min(time)) AS oldest, extract(epoch FROM now() - min(decided_at)) AS decided
              %s GROUP BY token) held
            WHERE name = ?
            """
                .formatted(HELD),
            source)
        .mapTo(Held.class)
        .list();
  }

  /** Where a source has no escrow, a payment is settled by its verdict. */
  public static void moveMarks(Handle db) {
    db.execute(
        """
        INSERT INTO escrow_mark
        SELECT name, least(final_position, CASE
          WHEN escrow THEN (SELECT e.position - 1 %s ORDER BY e.position LIMIT 1)
          ELSE (SELECT position - 1 FROM payment
                WHERE chain = name AND position > %s AND status = 'escrowed' AND accept IS NULL
                ORDER BY position LIMIT 1) END)
        FROM chain ORDER BY name
        ON CONFLICT (chain) DO UPDATE SET position = excluded.position
        WHERE escrow_mark.position <> excluded.position
        """
            .formatted(HELD, MARK));
  }
}
