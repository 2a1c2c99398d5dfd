package dev.holdfast.content;

import dev.holdfast.cid.Cid;
import dev.holdfast.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** What has happened to a root: its payments, and what the keeper and the audits did and saw. */
public final class Timeline {
  public enum Kind {
    FETCHED,
    PINNED,
    FAILED,
    DAMAGED,
    RESTORED,
    REPAIRED,
    RECOVERED,
    RELEASED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Of the audits that found nothing wrong, only the latest is an entry. */
  public record Entry(
      Instant time,
      String kind,
      String detail,
      @Nullable String chain,
      @Nullable String transaction) {}

  private final Jdbi jdbi;

  public Timeline(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /** The detail is public: it must name no address of the operator's. */
  public static void record(Handle db, long contentId, Kind kind, String detail) {
    db.execute(
        "INSERT INTO content_history (content_id, kind, detail) VALUES (?, ?, ?)",
        contentId,
        kind.toString(),
        detail);
  }

  /** Newest first. Empty if the root has never been seen. */
  public Optional<Page<Entry>> of(Cid root, Paging paging) {
    return jdbi.withHandle(
        db ->
            db.select("SELECT id FROM content WHERE cid = ?", root.toString())
                .mapTo(Long.class)
                .findOne()
                .map(
                    id ->
                        paging.read(
                            db, timeline(id), "n", new Conditions(), (row, _) -> entry(row))));
  }

  private static String timeline(long contentId) {
    return """
        (SELECT *, row_number() OVER (ORDER BY time, rank) AS n FROM (
           SELECT e.time, e.id AS rank, CASE WHEN e.outcome THEN e.kind ELSE 'paid' END AS kind,
                  concat_ws('. ', 'Payment ' || e.payment_id, e.reason) AS detail, e.chain, e.transaction
           FROM content c, LATERAL (%s) p
           JOIN chain_event e ON e.chain = p.chain AND e.payment_id = p.payment_id WHERE c.id = %2$d
           UNION ALL SELECT time, id, kind, detail, NULL, NULL FROM content_history WHERE content_id = %2$d
           UNION ALL SELECT audit_passed_at, 0, 'audited', 'Sampled blocks of every copy match their hashes.', NULL, NULL
           FROM content WHERE id = %2$d AND audit_passed_at IS NOT NULL) entry) timeline"""
        .formatted(Catalog.COVERS, contentId);
  }

  private static Entry entry(ResultSet row) throws SQLException {
    return new Entry(
        Rows.instant(row, "time"),
        row.getString("kind"),
        row.getString("detail"),
        row.getString("chain"),
        row.getString("transaction"));
  }
}
