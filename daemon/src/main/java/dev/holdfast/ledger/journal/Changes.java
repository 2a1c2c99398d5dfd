package dev.holdfast.ledger.journal;

import org.jdbi.v3.core.Handle;

/**
 * The payments that appeared, vanished, gained depth or were settled, until the ledger has seen
 * that. A long run of them is noted as stretches, because a row for each costs a third as much as
 * storing it.
 */
public final class Changes {
  private static final int STRETCH = 1_000;
  private static final int MOST_TAKEN = 5_000;

  /**
   * For a {@code WITH} clause. Removes the oldest changes, as {@code taken (rank, event_id, cid)}.
   * A {@code stretch} that was taken may hold no payment.
   */
  public static final String TAKE =
      """
      stretch AS (
        DELETE FROM chain_backlog WHERE id IN (SELECT id FROM chain_backlog ORDER BY id LIMIT %d) RETURNING *
      ), single AS (
        DELETE FROM chain_change WHERE NOT EXISTS (SELECT FROM stretch)
          AND id IN (SELECT id FROM chain_change ORDER BY id LIMIT %d) RETURNING *
      ), taken (rank, event_id, cid) AS (
        SELECT id, event_id, cid FROM single
        UNION ALL SELECT e.id, e.id, e.cid FROM stretch s, LATERAL (
          SELECT id, cid FROM chain_event
          WHERE chain = s.chain AND position > s.after AND position <= s.up_to AND NOT outcome OFFSET 0) e)
      """
          .formatted(MOST_TAKEN / STRETCH, MOST_TAKEN);

  private Changes() {}

  /**
   * Notes the payments that these events concern.
   *
   * @param upTo with {@code Long.MAX_VALUE} each payment gets a row, which outlives its event
   */
  static void note(Handle db, String chain, long after, long upTo) {
    long rest = upTo == Long.MAX_VALUE ? after : upTo - (upTo - after) % STRETCH;
    if (rest > after) {
      db.execute(
          "INSERT INTO chain_backlog (chain, after, up_to) SELECT ?, n, n + ? FROM generate_series(?, ?, ?) n",
          chain,
          STRETCH,
          after,
          rest - 1,
          STRETCH);
    }
    db.createUpdate(
            """
            INSERT INTO chain_change (event_id, cid)
            SELECT id, cid FROM chain_event
            WHERE chain = :chain AND position > :rest AND position <= :upTo AND NOT outcome
            UNION ALL SELECT p.id, p.cid FROM chain_event e
            JOIN chain_event p ON p.chain = e.chain AND p.payment_id = e.payment_id AND NOT p.outcome
            WHERE e.chain = :chain AND e.position > :after AND e.position <= :upTo AND e.outcome
            """)
        .bind("chain", chain)
        .bind("after", after)
        .bind("rest", rest)
        .bind("upTo", upTo)
        .execute();
  }
}
