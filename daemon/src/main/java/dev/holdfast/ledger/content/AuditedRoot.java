package dev.holdfast.ledger.content;

import dev.holdfast.platform.cid.Cid;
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
}
