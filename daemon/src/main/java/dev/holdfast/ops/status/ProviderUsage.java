package dev.holdfast.ops.status;

import org.jdbi.v3.core.Jdbi;

/** What each archive and pinning service holds. Triggers append every change to the totals. */
public record ProviderUsage(Jdbi jdbi) {
  record Held(long objects, long bytes, long billedBytes) {}

  Held of(String kind, String name) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT sum(objects), sum(bytes), sum(billed_bytes) FROM provider_usage WHERE kind = ? AND name = ?",
                    kind,
                    name)
                .map((row, _) -> new Held(row.getLong(1), row.getLong(2), row.getLong(3)))
                .one());
  }

  /** A step that leaves one row for each provider. */
  public boolean fold() {
    jdbi.useHandle(
        db ->
            db.execute(
                """
                WITH folded AS (
                  DELETE FROM provider_usage
                  WHERE EXISTS (SELECT FROM provider_usage GROUP BY kind, name HAVING count(*) > 1) RETURNING *)
                INSERT INTO provider_usage
                SELECT kind, name, sum(objects), sum(bytes), sum(billed_bytes) FROM folded GROUP BY kind, name
                """));
    return false;
  }
}
