package dev.holdfast.proof.certificate;

import dev.holdfast.ledger.eventlog.Event;
import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.eventlog.EventType;
import java.time.Instant;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The data of a {@code certificate} event: one that was issued here is on its chain. */
record AnchorNotice(
    String hash,
    String type,
    String cid,
    String chain,
    String transaction,
    Instant issuedAt,
    @Nullable Instant expiresAt) {

  /** Announces those of these certificates that are anchored for the first time. */
  static void announce(Handle db, List<String> hashes, CertificateSettings settings) {
    EventLog.append(
        db,
        db.createQuery(
                """
                UPDATE certificate c SET announced = true FROM anchor a
                WHERE c.hash = ANY(:hashes) AND c.due_at IS NULL AND NOT c.announced
                  AND a.certificate = c.id AND a.chain = c.chain AND %s
                RETURNING c.hash, c.type, c.cid, c.chain, a.transaction, c.issued_at, c.expires_at
                """
                    .formatted(Certificates.TRUSTED))
            .bindArray("hashes", String.class, hashes)
            .bind("trusted", settings.trusted())
            .mapTo(AnchorNotice.class)
            .map(notice -> new Event(EventType.CERTIFICATE, notice.cid(), notice))
            .list());
  }
}
