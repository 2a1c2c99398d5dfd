package dev.holdfast.ledger.content;

import dev.holdfast.platform.cid.Cid;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One root as the keeper sees it: what the ledger wants beside what was last observed. */
public record WorkOrder(
    Cid cid,
    boolean blocked,
    boolean wanted,
    boolean wantsMembers,
    long budget,
    long demand,
    @Nullable Instant lapsedAt,
    @Nullable Long size,
    @Nullable String carSha256,
    boolean stored,
    boolean archived,
    boolean replicated,
    boolean kept,
    boolean everPinned,
    boolean topUp,
    Set<String> damagedNodes,
    Set<String> archives) {

  static final String SELECT =
      """
      SELECT cid, blocked IS NOT NULL AS blocked, wanted, budget, demand, lapsed_at, size, car_sha256,
        wants_members AND NOT members_known AND members_error IS NULL AS wants_members,
        stored, archived, replicated, kept, pinned_at IS NOT NULL AS ever_pinned, top_up, damaged_nodes,
        ARRAY(SELECT archive FROM archive_copy WHERE content_id = id) AS archives
      FROM content WHERE id = ?
      """;

  /** Whether the work is a repair or a removal, for which no payment is waiting. */
  public boolean canWait() {
    return wanted ? everPinned && demand == 0 && !wantsMembers : lapsedAt != null && stored;
  }
}
