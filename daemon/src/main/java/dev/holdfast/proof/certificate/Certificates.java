package dev.holdfast.proof.certificate;

import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.Request;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The certificates that were issued here. */
public record Certificates(Jdbi jdbi, CertificateSettings settings, Clock clock) {
  /** Holds for an {@code anchor a} by a trusted issuer, given {@code :trusted}. */
  static final String TRUSTED =
      "a.kind = 'certified' AND a.chain || ' ' || a.signer = ANY(:trusted)";

  private static final String ANCHORED =
      "EXISTS (SELECT FROM anchor a WHERE a.certificate = c.id AND a.chain = c.chain AND "
          + TRUSTED
          + ")";

  record Entry(CertificateFacts facts, Cid cid, boolean pinned, @Nullable String obstacle) {}

  record Stats(
      long total,
      long last24h,
      long last7d,
      long last30d,
      Map<String, Long> byType,
      Map<String, Long> byChain) {}

  private record Count(String type, String chain, long total, long day, long week, long month) {}

  /** Does nothing if the hash has a certificate already. */
  void add(CertificateFacts facts, byte[] pdf, String requester) {
    jdbi.useHandle(
        db ->
            db.createUpdate(
                    """
                INSERT INTO certificate (hash, id, type, chain, issued_at, expires_at, requester, cid, pdf, due_at)
                VALUES (:hash, :id, :type, :chain, :at, :expiry::timestamptz, :requester, :cid, :pdf, :at)
                ON CONFLICT DO NOTHING
                """)
                .bind("hash", facts.hash().hex())
                .bind("id", facts.hash().id())
                .bind("type", facts.type())
                .bind("chain", facts.chain())
                .bind("at", facts.issuedAt())
                .bind("expiry", Objects.toString(facts.expiresAt(), null))
                .bind("requester", requester)
                .bind("cid", Cid.of(Codec.RAW, pdf).toString())
                .bind("pdf", pdf)
                .execute());
  }

  Optional<Entry> find(RecordHash hash) {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                SELECT hash, type, chain, issued_at, expires_at, cid, pdf IS NULL AS pinned,
                  CASE WHEN pdf IS NULL THEN obstacle ELSE (SELECT reason FROM root WHERE cid = c.cid) END AS obstacle
                FROM certificate c WHERE hash = ?
                """,
                    hash.hex())
                .map(
                    (row, _) ->
                        new Entry(
                            facts(row),
                            Cid.parseBare(row.getString("cid")),
                            row.getBoolean("pinned"),
                            row.getString("obstacle")))
                .findOne());
  }

  /**
   * Lets go of the PDFs that are pinned by now, which frees them for anchoring. Returns how many.
   */
  int releasePinned() {
    return jdbi.withHandle(
        db ->
            db.execute(
                """
            UPDATE certificate c SET pdf = NULL FROM root k
            WHERE c.pdf IS NOT NULL AND k.cid = c.cid AND k.pinned_at IS NOT NULL
            """));
  }

  /** Some of the PDFs that a node has yet to be given, or may have lost before it pinned them. */
  List<Block> unpinned() {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                SELECT cid, pdf FROM certificate c WHERE pdf IS NOT NULL AND NOT EXISTS
                  (SELECT FROM root k WHERE k.cid = c.cid AND (k.archived OR k.state IN ('failed', 'blocked')))
                ORDER BY issued_at LIMIT 32
                """)
                .map(
                    (row, _) -> new Block(Cid.parseBare(row.getString("cid")), row.getBytes("pdf")))
                .list());
  }

  /** Takes anchored certificates off the queue, and puts back those whose anchor was undone. */
  void requeue() {
    jdbi.useTransaction(
        db -> {
          List<String> moved =
              db.createQuery(
                      "UPDATE certificate c SET obstacle = NULL, due_at = CASE WHEN due_at IS NULL THEN issued_at END"
                          + " WHERE (due_at IS NULL) <> "
                          + ANCHORED
                          + " RETURNING hash")
                  .bind("trusted", settings.trusted())
                  .mapTo(String.class)
                  .list();
          if (!moved.isEmpty()) {
            AnchorNotice.announce(db, moved, settings);
          }
        });
  }

  /** What a chain's sender has to anchor. */
  public AnchorQueue queue(String chain) {
    return new AnchorQueue() {
      @Override
      public List<Request> due() {
        return jdbi.withHandle(
            db ->
                db.createQuery(
                        "SELECT * FROM certificate c WHERE chain = :chain AND due_at <= :now AND pdf IS NULL AND NOT "
                            + ANCHORED
                            + " ORDER BY due_at LIMIT 32")
                    .bind("chain", chain)
                    .bind("now", clock.instant())
                    .bind("trusted", settings.trusted())
                    .map(
                        (row, _) -> {
                          CertificateFacts facts = facts(row);
                          return new Request(
                              facts.hash(),
                              facts.type(),
                              Cid.parseBare(row.getString("cid")),
                              facts.issuedAt(),
                              facts.expiresAt());
                        })
                    .list());
      }

      @Override
      public void putOff(Request request, Duration wait, @Nullable String obstacle) {
        jdbi.useHandle(
            db ->
                db.createUpdate(
                        "UPDATE certificate SET due_at = :at, obstacle = :obstacle WHERE hash = :hash AND due_at IS NOT NULL")
                    .bind("at", clock.instant().plus(wait))
                    .bind("obstacle", obstacle)
                    .bind("hash", request.hash().hex())
                    .execute());
      }
    };
  }

  /** Each hash counts once, at its first trusted anchor, whoever wrote that. */
  Stats stats() {
    List<Count> counts =
        jdbi.withHandle(
            db ->
                db.createQuery(
                        """
                    SELECT detail AS type, chain, count(*) AS total,
                      count(*) FILTER (WHERE age < interval '24 hours') AS day,
                      count(*) FILTER (WHERE age < interval '7 days') AS week, count(*) FILTER (WHERE age < interval '30 days') AS month
                    FROM (SELECT DISTINCT ON (certificate) detail, chain, :now::timestamptz - time AS age
                          FROM anchor a WHERE %s ORDER BY certificate, time, id) earliest
                    GROUP BY detail, chain
                    """
                            .formatted(TRUSTED))
                    .bind("now", clock.instant())
                    .bind("trusted", settings.trusted())
                    .mapTo(Count.class)
                    .list());
    return new Stats(
        counts.stream().mapToLong(Count::total).sum(),
        counts.stream().mapToLong(Count::day).sum(),
        counts.stream().mapToLong(Count::week).sum(),
        counts.stream().mapToLong(Count::month).sum(),
        counts.stream()
            .collect(Collectors.toMap(Count::type, Count::total, Long::sum, TreeMap::new)),
        counts.stream()
            .collect(Collectors.toMap(Count::chain, Count::total, Long::sum, TreeMap::new)));
  }

  private static CertificateFacts facts(ResultSet row) throws SQLException {
    return new CertificateFacts(
        new RecordHash(row.getString("hash")),
        row.getString("type"),
        row.getString("chain"),
        Rows.instant(row, "issued_at"),
        Rows.nullableInstant(row, "expires_at"));
  }
}
