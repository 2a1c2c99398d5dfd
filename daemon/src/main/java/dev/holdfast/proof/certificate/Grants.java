package dev.holdfast.proof.certificate;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.LocalSource;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Step;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Makes the ledger's grants equal what certificates earn: one for each CID that was issued here or
 * that a trusted issuer anchored.
 */
public final class Grants implements Step {
  private static final BackOff RETRY = new BackOff(60_000, 2, 60_000L << 20);

  private static final int BATCH = 500;

  private static final String EARNED =
      """
      WITH earned AS (
        SELECT DISTINCT ON (certificate, cid) * FROM (
          SELECT certificate, cid, signer, transaction, time, 2 AS rank FROM anchor a
          WHERE cid IS NOT NULL AND %s
          UNION ALL SELECT id, cid, requester, hash, issued_at, 1 FROM certificate) every_source
        ORDER BY certificate, cid, rank, time)
      """
          .formatted(Certificates.TRUSTED);

  private record Earned(
      String certificate, Cid cid, String signer, String transaction, Instant time) {}

  private final LocalSource journal;
  private final CertificateSettings settings;
  private final Certificates certificates;

  public Grants(Jdbi jdbi, CertificateSettings settings, Clock clock) {
    this.journal = new LocalSource(jdbi, LocalSource.CERTIFICATES, clock);
    this.settings = settings;
    this.certificates = new Certificates(jdbi, settings, clock);
  }

  @Override
  public boolean step() {
    certificates.requeue();
    var earned = new ArrayList<Earned>();
    journal.inTurn(
        turn -> {
          cancelUndone(turn);
          cancelFailed(turn);
          earned.addAll(missing(turn.db(), turn.now()));
          earned.forEach(one -> grant(turn, one));
        });
    return earned.size() == BATCH;
  }

  /** An anchor that is still there keeps its grant, even if its issuer is no longer trusted. */
  private static void cancelUndone(LocalSource.Turn turn) {
    turn.db()
        .select(
            """
            WITH gone AS (DELETE FROM certificate_grant g
              WHERE NOT EXISTS (SELECT FROM certificate c WHERE (c.id, c.cid) = (g.certificate, g.cid))
                AND NOT EXISTS (SELECT FROM anchor a WHERE (a.certificate, a.cid) = (g.certificate, g.cid))
              RETURNING payment_id)
            SELECT payment_id FROM gone WHERE payment_id IS NOT NULL
            """)
        .mapTo(String.class)
        .forEach(id -> turn.cancel(id, "REORGANISED"));
  }

  /** Content that could not be fetched is tried again, twice as long after each failure. */
  private static void cancelFailed(LocalSource.Turn turn) {
    turn.db()
        .select(
            """
            UPDATE certificate_grant g SET payment_id = NULL, failures = failures + 1,
              retry_at = ?::timestamptz + %s
            FROM pending_verdict v WHERE NOT v.accept AND v.chain = ? AND v.payment_id = g.payment_id
            RETURNING v.payment_id, v.code
            """
                .formatted(RETRY.afterInSql("failures")),
            turn.now(),
            LocalSource.CERTIFICATES)
        .map((row, _) -> Map.entry(row.getString(1), row.getString(2)))
        .forEach(failed -> turn.cancel(failed.getKey(), failed.getValue()));
  }

  private List<Earned> missing(Handle db, Instant now) {
    return db.createQuery(
            EARNED
                + """
                SELECT e.* FROM earned e LEFT JOIN certificate_grant g USING (certificate, cid)
                WHERE (g.cid IS NULL OR g.retry_at <= :now) AND e.time > :oldest ORDER BY e.time LIMIT :most
                """)
        .bind("trusted", settings.trusted())
        .bind("now", now)
        .bind("oldest", now.minus(settings.retention()))
        .bind("most", BATCH)
        .mapTo(Earned.class)
        .list();
  }

  private void grant(LocalSource.Turn turn, Earned earned) {
    long seconds = settings.retention().toSeconds();
    String id =
        turn.grant(
            earned.signer(),
            "certificate",
            ByteSeconds.of(settings.largest(), seconds),
            new Purpose.Keep(earned.cid(), seconds),
            earned.transaction(),
            earned.time());
    turn.db()
        .execute(
            """
        INSERT INTO certificate_grant (certificate, cid, payment_id) VALUES (?, ?, ?)
        ON CONFLICT (certificate, cid) DO UPDATE SET payment_id = excluded.payment_id, retry_at = NULL
        """,
            earned.certificate(),
            earned.cid().toString(),
            id);
  }
}
