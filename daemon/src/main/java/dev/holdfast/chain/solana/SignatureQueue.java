package dev.holdfast.chain.solana;

import dev.holdfast.chain.solana.SolanaRpc.Listed;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Outage;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;

/** One chain's cursors and the signatures that they have passed. Calls join a journal's write. */
record SignatureQueue(Jdbi jdbi, String chain) {
  private static final BackOff RETRY = new BackOff(235, 2, 60_000);

  /**
   * What is listed but not read.
   *
   * @param oldestTime empty if the time of any is unknown
   * @param problem describes the oldest of those that could not be read
   */
  record Backlog(long oldestSlot, Optional<Instant> oldestTime, Optional<String> problem) {}

  /** Ties the chain to its cluster, so that test money can never pay for real storage. */
  void requireCluster(String genesisHash) {
    String stored =
        jdbi.withHandle(
            db -> {
              db.execute(
                  "INSERT INTO solana_cluster VALUES (?, ?) ON CONFLICT DO NOTHING",
                  chain,
                  genesisHash);
              return db.select("SELECT genesis_hash FROM solana_cluster WHERE chain = ?", chain)
                  .mapTo(String.class)
                  .one();
            });
    if (!stored.equals(genesisHash)) {
      throw new Outage(
          "chains.%s.rpc is on the cluster with genesis hash %s, but its payments came from %s"
              .formatted(chain, genesisHash, stored));
    }
  }

  Map<String, Cursor> cursors() {
    return jdbi.withHandle(
        db ->
            db.select("SELECT * FROM solana_cursor WHERE chain = ?", chain)
                .mapTo(Cursor.class)
                .collectToMap(Cursor::address, cursor -> cursor));
  }

  /** Queues signatures, oldest first, and moves the cursors that cover them. */
  void add(List<Listed> signatures, List<Cursor> cursors) {
    jdbi.useTransaction(
        db -> {
          var queue =
              db.createUpdate(
                  """
                  INSERT INTO solana_signature (chain, signature, slot, block_time)
                  SELECT :chain, * FROM unnest(:signature::text[], :slot::bigint[], :time::bigint[])
                  ON CONFLICT DO NOTHING
                  """);
          new Columns<>(signatures)
              .with("signature", Listed::signature)
              .with("slot", Listed::slot)
              .with("time", Listed::blockTime)
              .bindTo(queue)
              .bind("chain", chain)
              .execute();
          for (Cursor cursor : cursors) {
            db.createUpdate(
                    """
                    INSERT INTO solana_cursor
                    VALUES (:chain, :address, :signature, :slot, :throughSlot, :throughTime, :sweptSlot)
                    ON CONFLICT (chain, address) DO UPDATE
                    SET (signature, slot, through_slot, through_time, swept_slot)
                      = (:signature, :slot, :throughSlot, :throughTime, :sweptSlot)
                    """)
                .bind("address", cursor.address())
                .bind("signature", cursor.signature())
                .bind("slot", cursor.slot())
                .bind("throughSlot", cursor.throughSlot())
                .bind("throughTime", cursor.throughTime())
                .bind("sweptSlot", cursor.sweptSlot())
                .bind("chain", chain)
                .execute();
          }
        });
  }

  /** New signatures go first, so that those that keep failing hold up no other. */
  List<Listed> due(Instant now, int limit) {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    SELECT * FROM solana_signature
                    WHERE chain = ? AND NOT read AND (retry_at IS NULL OR retry_at <= ?)
                    ORDER BY attempts, slot, ordinal LIMIT ?
                    """,
                    chain,
                    now,
                    limit)
                .map(
                    (row, _) ->
                        new Listed(
                            row.getString("signature"),
                            row.getLong("slot"),
                            Rows.nullableLong(row, "block_time"),
                            null))
                .list());
  }

  /** Marks what was read, and puts off the rest for a time that doubles up to a minute. */
  void record(List<TransactionReader.Reading> readings, Instant now) {
    jdbi.useHandle(
        db ->
            new Columns<>(readings)
                .with("signature", it -> it.listed().signature())
                .with("error", it -> it.failure() == null ? null : Outage.describe(it.failure()))
                .bindTo(
                    db.createUpdate(
                        """
                        UPDATE solana_signature s
                        SET read = n.error IS NULL, error = n.error, attempts = attempts + 1,
                            retry_at = :now::timestamptz + %s
                        FROM unnest(:signature::text[], :error::text[]) n (signature, error)
                        WHERE s.chain = :chain AND s.signature = n.signature
                        """
                            .formatted(RETRY.afterInSql("attempts"))))
                .bind("now", now)
                .bind("chain", chain)
                .execute());
  }

  Optional<Backlog> backlog() {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    SELECT min(slot) AS slot,
                           CASE WHEN every(block_time IS NOT NULL) THEN min(block_time) END AS time,
                           count(error) || ' transaction(s) cannot be read yet, such as '
                             || min(signature || ': ' || error) AS problem
                    FROM solana_signature WHERE chain = ? AND NOT read HAVING count(*) > 0
                    """,
                    chain)
                .map(
                    (row, _) ->
                        new Backlog(
                            row.getLong("slot"),
                            Optional.ofNullable(Rows.nullableLong(row, "time"))
                                .map(Instant::ofEpochSecond),
                            Optional.ofNullable(row.getString("problem"))))
                .findOne());
  }

  /** Whether every transaction that names the address between two slots has been read. */
  boolean hasRead(String address, long fromSlot, long toSlot) {
    return exists(
        """
        SELECT FROM solana_cursor c WHERE chain = ? AND address = ? AND through_slot >= ?
          AND NOT EXISTS (SELECT FROM solana_signature
            WHERE chain = c.chain AND NOT read AND slot BETWEEN ? AND ?)
        """,
        chain,
        address,
        toSlot,
        fromSlot,
        toSlot);
  }

  boolean isListed(String signature) {
    return exists(
        "SELECT FROM solana_signature WHERE chain = ? AND signature = ?", chain, signature);
  }

  boolean isUnread(String signature) {
    return exists(
        "SELECT FROM solana_signature WHERE chain = ? AND signature = ? AND NOT read",
        chain,
        signature);
  }

  /** Has everything listed and read again. Addresses stay, since closed ones cannot be found. */
  void rewind(long startSlot) {
    List<Cursor> starts =
        cursors().keySet().stream().map(it -> Cursor.start(it, startSlot)).toList();
    add(List.of(), starts);
    jdbi.useHandle(db -> db.execute("DELETE FROM solana_signature WHERE chain = ?", chain));
  }

  private boolean exists(String query, Object... arguments) {
    return jdbi.withHandle(
        db -> db.select("SELECT EXISTS (" + query + ")", arguments).mapTo(boolean.class).one());
  }
}
