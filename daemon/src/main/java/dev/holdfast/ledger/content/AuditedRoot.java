package dev.holdfast.ledger.content;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Set;

/** A root that is recorded as held, and where. */
public record AuditedRoot(
    long id,
    Cid cid,
    Instant pinnedAt,
    boolean replicated,
    long carLength,
    String carSha256,
    long scrubOffset,
    Set<String> archives) {
  static final String SELECT =
      """
      SELECT *, ARRAY(SELECT archive FROM archive_copy WHERE content_id = id) AS archives FROM content
      WHERE pinned_at IS NOT NULL AND car_sha256 IS NOT NULL
        AND NOT EXISTS (SELECT FROM keeper_task WHERE content_id = id AND lease IS NOT NULL)
      """;

  static AuditedRoot read(ResultSet row) throws SQLException {
    return new AuditedRoot(
        row.getLong("id"),
        Cid.parseBare(row.getString("cid")),
        Rows.instant(row, "pinned_at"),
        row.getBoolean("replicated"),
        row.getLong("car_length"),
        row.getString("car_sha256"),
        row.getLong("scrub_offset"),
        Set.of((String[]) row.getArray("archives").getArray()));
  }
}
