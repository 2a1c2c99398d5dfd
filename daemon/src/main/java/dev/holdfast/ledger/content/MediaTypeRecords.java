package dev.holdfast.ledger.content;

import dev.holdfast.platform.cid.Cid;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** The pinned roots whose media type is still to be found, and the record of it. */
public final class MediaTypeRecords {
  public record Root(long id, Cid cid) {}

  private MediaTypeRecords() {}

  /** None while the keeper has a burst of first attempts in hand. */
  public static List<Root> after(Handle db, long id, int limit) {
    return db.select(
            """
            SELECT id, cid FROM content
            WHERE media_type IS NULL AND pinned_at IS NOT NULL AND id > ? AND replicated
              AND NOT EXISTS (SELECT FROM keeper_task WHERE attempts = 0 AND due_at <= now() OFFSET 50)
            ORDER BY id LIMIT ?
            """,
            id,
            limit)
        .mapTo(Root.class)
        .list();
  }

  public static void detected(Handle db, Root root, String type) {
    db.execute("UPDATE content SET media_type = ? WHERE id = ?", type, root.id());
  }
}
