package dev.holdfast.ledger.content;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.text.Printable;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Marks roots that the operator refuses to serve. Undecided payments for one are rejected and its
 * replicas are removed. Its archive stays while it is paid for, so that unblocking restores it.
 */
public final class Blocking {
  private Blocking() {}

  /** A null reason unblocks. Does nothing for content that has never been seen. */
  public static void set(Handle db, Cid root, @Nullable String reason) {
    db.createUpdate(
            "UPDATE content SET blocked = :why, %s WHERE cid = :cid AND blocked IS DISTINCT FROM :why"
                .formatted(Reviews.ASKED))
        .bind("why", reason == null ? null : Printable.of(reason, 1024))
        .bind("cid", root.toString())
        .execute();
    Channel.LEDGER.signal(db);
  }
}
