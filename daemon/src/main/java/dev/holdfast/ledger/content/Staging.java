package dev.holdfast.ledger.content;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Channel;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Keeps uploaded content for a while, unserved, so that it can be paid for. */
public final class Staging {
  /**
   * Where a root stands.
   *
   * @param blocked why the operator refuses it
   * @param steady the ledger has seen the last change, and no removal that began before is running
   */
  public record Standing(
      State state,
      long size,
      @Nullable Instant stagedUntil,
      @Nullable String blocked,
      boolean steady) {}

  private Staging() {}

  /**
   * Before several are staged at once: locks them in the bookkeeper's order, or it could deadlock.
   */
  public static void lock(Handle db, Set<Cid> roots) {
    db.createUpdate("SELECT FROM content WHERE cid = ANY(:cids) ORDER BY id FOR NO KEY UPDATE")
        .bindArray("cids", String.class, roots.stream().map(Cid::toString).toList())
        .execute();
  }

  /**
   * Call it before the content is pinned on a node: from now on the keeper removes what is there of
   * it, unless it is paid for by {@code until}. Content that is already pinned is not affected.
   *
   * @param size measured, with every hash checked
   */
  public static void stage(Handle db, Cid root, long size, Instant until) {
    db.execute(
        """
        INSERT INTO content (cid, state, size, stored, staged_until) VALUES (?, 'staged', ?, true, ?)
        ON CONFLICT (cid) DO UPDATE SET size = coalesce(content.size, excluded.size), stored = true,
          staged_until = CASE WHEN content.state = 'pinned' THEN content.staged_until
            ELSE greatest(content.staged_until, excluded.staged_until) END,
          %s
        """
            .formatted(Reviews.ASKED),
        root.toString(),
        size,
        until);
    Channel.LEDGER.signal(db);
  }

  /** Ends the staging of an upload that failed, unless a later upload has renewed it. */
  public static void withdraw(Handle db, Cid root, Instant until) {
    db.execute(
        "UPDATE content SET staged_until = 'epoch', %s WHERE cid = ? AND staged_until = ?"
            .formatted(Reviews.ASKED),
        root.toString(),
        until);
    Channel.LEDGER.signal(db);
  }

  /** Empty for content that has never been measured. */
  public static Optional<Standing> standing(Handle db, Cid root) {
    return db.select(
            """
            SELECT state, size, staged_until, blocked,
              (%s) IS NOT TRUE AND (wanted OR NOT EXISTS (
                SELECT FROM keeper_task WHERE content_id = content.id AND leased_until > now())) AS steady
            FROM content WHERE cid = ? AND size IS NOT NULL
            """
                .formatted(Reviews.ASKED),
            root.toString())
        .mapTo(Standing.class)
        .findOne();
  }
}
