package dev.holdfast.proof.certificate;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Progress;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Step;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Makes the ledger's grants equal what certificates earn: one for each CID that was issued here or
 * that a trusted issuer anchored. A grant is an event of a chain of our own, undone by a refund.
 */
public final class Grants implements Step {
  private static final BackOff RETRY = new BackOff(60_000, 2, 60_000L << 20);
  private static final String CHAIN = "holdfast.certificates";
  private static final int BATCH = 500;

  private static final String EARNED =
      """
      WITH earned AS (
        SELECT DISTINCT ON (certificate, cid) * FROM (
          SELECT certificate, cid, signer, transaction, time, 2 AS rank FROM anchor_event a
          WHERE cid IS NOT NULL AND %s
          UNION ALL SELECT id, cid, requester, hash, issued_at, 1 FROM certificate) every_source
        ORDER BY certificate, cid, rank, time)
      """
          .formatted(Certificates.TRUSTED);

  private record Earned(
      String certificate, Cid cid, String signer, String transaction, Instant time) {}

  private final Jdbi jdbi;
  private final CertificateSettings settings;
  private final Certificates certificates;
  private final Clock clock;

  public Grants(Jdbi jdbi, CertificateSettings settings, Clock clock) {
    this.jdbi = jdbi;
    this.settings = settings;
    this.certificates = new Certificates(jdbi, settings, clock);
    this.clock = clock;
  }

  @Override
  public boolean step() {
    certificates.requeue();
    var events = new ArrayList<JournalEntry>();
    new Journal(jdbi)
        .overwrite(
            CHAIN,
            writer -> {
              Handle db = writer.handle();
              long last = writer.lastPosition();
              Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
              for (JournalEntry.Refunded refund :
                  Stream.concat(undone(db).stream(), failed(db, now).stream()).toList()) {
                long position = last + events.size() + 1;
                events.add(
                    new JournalEntry(
                        position, position, refund.id(), now, "refunded " + position, refund));
              }
              for (Earned earned : missing(db, now)) {
                events.add(grant(db, earned, last + events.size() + 1));
              }
              if (!events.isEmpty()) {
                long end = last + events.size();
                writer.put(events);
                writer.advance(new Progress(end, end, end, end, end, now));
              }
            });
    return events.size() >= BATCH;
  }

  /** An anchor that is still there keeps its grant, even if its issuer is no longer trusted. */
  private static List<JournalEntry.Refunded> undone(Handle db) {
    return db.select(
            """
            WITH gone AS (DELETE FROM certificate_grant g
              WHERE NOT EXISTS (SELECT FROM certificate c WHERE (c.id, c.cid) = (g.certificate, g.cid))
                AND NOT EXISTS (SELECT FROM anchor_event a WHERE (a.certificate, a.cid) = (g.certificate, g.cid))
              RETURNING payment_id)
            SELECT payment_id FROM gone WHERE payment_id IS NOT NULL
            """)
        .map((row, _) -> new JournalEntry.Refunded(row.getString(1), "REORGANISED"))
        .list();
  }

  /** Content that could not be fetched is tried again, twice as long after each failure. */
  private static List<JournalEntry.Refunded> failed(Handle db, Instant now) {
    return db.select(
            """
            UPDATE certificate_grant g SET payment_id = NULL, failures = failures + 1,
              retry_at = ?::timestamptz + %s
            FROM decision d JOIN chain_event e ON e.id = d.event_id
            WHERE NOT d.closed AND NOT d.accept AND e.chain = ? AND e.payment_id = g.payment_id
            RETURNING e.payment_id, d.code
            """
                .formatted(RETRY.afterInSql("failures")),
            now,
            CHAIN)
        .map((row, _) -> new JournalEntry.Refunded(row.getString(1), row.getString(2)))
        .list();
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
        .map(
            (row, _) ->
                new Earned(
                    row.getString("certificate"),
                    Cid.parseBare(row.getString("cid")),
                    row.getString("signer"),
                    row.getString("transaction"),
                    Rows.instant(row, "time")))
        .list();
  }

  private JournalEntry grant(Handle db, Earned earned, long position) {
    String id = Long.toString(position);
    db.execute(
        """
        INSERT INTO certificate_grant (certificate, cid, payment_id) VALUES (?, ?, ?)
        ON CONFLICT (certificate, cid) DO UPDATE SET payment_id = excluded.payment_id, retry_at = NULL
        """,
        earned.certificate(),
        earned.cid().toString(),
        id);
    long seconds = settings.retention().toSeconds();
    var paid =
        new JournalEntry.Paid(
            id,
            earned.signer(),
            earned.signer(),
            "certificate",
            BigInteger.ZERO,
            ByteSeconds.of(settings.largest(), seconds),
            new Purpose.Keep(earned.cid(), seconds));
    return new JournalEntry(position, position, earned.transaction(), earned.time(), id, paid);
  }
}
