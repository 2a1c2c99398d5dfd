package dev.holdfast.ledger.content;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Channel;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * The keeper's queue as an operator sees it. Content that is sitting out its grace is not in it.
 */
public final class Backlog {
  /**
   * One root with work to do.
   *
   * @param work fetch, repair, withdraw or release
   * @param state active, paused (by maintenance), retrying or waiting
   */
  public record Entry(
      Cid cid, String work, String state, int attempts, Instant dueAt, @Nullable String error) {}

  private Backlog() {}

  /** Those that have failed most often come first. */
  public static List<Entry> first(Handle db, int limit) {
    return db.select(
            """
            SELECT cid, attempts, due_at, error,
              CASE WHEN blocked IS NOT NULL AND replicas > 0 THEN 'withdraw' WHEN NOT wanted THEN 'release'
                   WHEN pinned_at IS NULL THEN 'fetch' ELSE 'repair' END AS work,
              CASE WHEN leased_until > now() THEN 'active' WHEN paused THEN 'paused'
                   WHEN attempts > 0 THEN 'retrying' ELSE 'waiting' END AS state
            FROM keeper_task JOIN content ON id = content_id
            WHERE attempts > 0 OR paused OR due_at <= now() ORDER BY attempts DESC, due_at LIMIT ?
            """,
            limit)
        .mapTo(Entry.class)
        .list();
  }

  /** Makes what has failed due now, with a whole fetch deadline. Returns how many roots that is. */
  public static int retry(Handle db, Optional<Cid> root) {
    int retried =
        db.createUpdate(
                """
                UPDATE keeper_task SET due_at = now(), stalled_ms = 0, revision = revision + 1
                WHERE attempts > 0 AND NOT paused
                  AND (:cid::text IS NULL OR content_id = (SELECT id FROM content WHERE cid = :cid))
                """)
            .bind("cid", root.map(Cid::toString).orElse(null))
            .execute();
    Channel.KEEPER.signal(db);
    return retried;
  }
}
