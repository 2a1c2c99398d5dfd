package dev.holdfast.content;

import dev.holdfast.cid.Cid;
import dev.holdfast.db.Channel;
import java.time.Instant;
import org.jdbi.v3.core.Handle;

/** Keeps uploaded content for a while, unserved, so that it can be paid for. */
public final class Staging {
  private Staging() {}

  /**
   * Call it before the content is pinned on a node: from now on the keeper removes what is there of
   * it, unless it is paid for by {@code until}. Content that is already paid for is not affected.
   *
   * @param size measured, with every hash checked
   */
  public static void stage(Handle db, Cid root, long size, Instant until) {
    db.execute(
        """
        INSERT INTO content (cid, state, size, stored, staged_until) VALUES (?, 'staged', ?, true, ?)
        ON CONFLICT (cid) DO UPDATE SET size = coalesce(content.size, excluded.size), stored = true,
          staged_until = greatest(content.staged_until, excluded.staged_until), review_at = '-infinity'
        """,
        root.toString(),
        size,
        until);
    Channel.LEDGER.signal(db);
  }
}
