package dev.holdfast.ledger.catalog;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Conditions;
import dev.holdfast.platform.db.Page;
import dev.holdfast.platform.db.Paging;
import java.time.Instant;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jspecify.annotations.Nullable;

/** What has happened to a root: payments, pinning, audits, certificates and owners. */
public record Timeline(Jdbi jdbi) {
  /** Of the audits that found nothing wrong, only the latest is an entry. */
  public record Entry(
      Instant time,
      String kind,
      String detail,
      @Nullable String chain,
      @Nullable String transaction) {}

  /** Newest first. Empty if the root has never been seen. */
  public Optional<Page<Entry>> of(Cid root, Paging paging) {
    return jdbi.withHandle(
        db -> {
          Optional<Long> id =
              db.select("SELECT id FROM root WHERE cid = ?", root.toString())
                  .mapTo(Long.class)
                  .findOne();
          Page<Entry> page =
              paging.read(
                  db,
                  timeline(id.orElse(0L), root),
                  "n",
                  new Conditions(),
                  ConstructorMapper.of(Entry.class));
          return Optional.of(page).filter(_ -> id.isPresent() || page.count() > 0);
        });
  }

  /** A CID prints as base32, so it is safe within SQL. A certificate shows once it has a grant. */
  private static String timeline(long contentId, Cid root) {
    return """
    (SELECT *, row_number() OVER (ORDER BY time, rank, kind) AS n FROM (
       SELECT e.time, e.id AS rank, CASE WHEN e.outcome THEN e.kind ELSE 'paid' END AS kind,
              concat_ws('. ', 'Payment ' || e.payment_id, e.reason) AS detail, e.chain, e.transaction
       FROM root c, LATERAL (%s) p
       JOIN journal_entry e ON e.chain = p.chain AND e.payment_id = p.payment_id
       WHERE c.id = %2$d AND p.token <> 'certificate'
       UNION ALL SELECT time, id, kind, detail, NULL, NULL FROM root_history WHERE content_id = %2$d
       UNION ALL SELECT a.time, a.id, a.kind, concat_ws(': ', initcap(a.kind) || ' by ' || a.signer, nullif(a.detail, '')),
              a.chain, a.transaction
       FROM granted_certificate g JOIN anchor a ON a.certificate = g.certificate
         AND (a.cid = g.cid OR a.cid IS NULL) WHERE g.cid = '%3$s'
       UNION ALL SELECT a.time, a.id, a.kind, CASE
                WHEN a.kind = 'registered' THEN 'Registered to ' || a.detail
                WHEN a.kind = 'transferred' THEN 'Transferred from ' || a.signer || ' to ' || a.detail
                WHEN a.cid = o.cid THEN 'A new version of ' || a.detail
                ELSE 'Followed by the new version ' || a.cid END, a.chain, a.transaction
       FROM ownership o JOIN anchor a USING (chain, source)
       WHERE o.cid = '%3$s' AND a.certificate IS NULL
         AND (a.cid = '%3$s' OR (a.kind = 'versioned' AND a.detail = '%3$s'))
       UNION ALL SELECT audit_passed_at, 0, 'audited', 'Sampled blocks of every copy match their hashes.', NULL, NULL
       FROM root WHERE id = %2$d AND audit_passed_at IS NOT NULL) entry) timeline\
    """
        .formatted(Catalog.COVERS, contentId, root);
  }
}
