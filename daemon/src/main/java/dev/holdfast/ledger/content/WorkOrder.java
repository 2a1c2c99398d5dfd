package dev.holdfast.ledger.content;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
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

  /** Whether the work is a repair or a removal, for which no payment is waiting. */
  public boolean canWait() {
    return wanted ? everPinned && demand == 0 && !wantsMembers : lapsedAt != null && stored;
  }

  static WorkOrder read(ResultSet row) throws SQLException {
    return new WorkOrder(
        Cid.parseBare(row.getString("cid")),
        row.getString("blocked") != null,
        row.getBoolean("wanted"),
        row.getBoolean("wants_members")
            && !row.getBoolean("members_known")
            && row.getString("members_error") == null,
        row.getLong("budget"),
        row.getLong("demand"),
        Rows.nullableInstant(row, "lapsed_at"),
        Rows.nullableLong(row, "size"),
        row.getString("car_sha256"),
        row.getBoolean("stored"),
        row.getBoolean("archived"),
        row.getBoolean("replicated"),
        row.getBoolean("kept"),
        row.getObject("pinned_at") != null,
        row.getBoolean("top_up"),
        Set.copyOf(List.of((String[]) row.getArray("damaged_nodes").getArray())),
        Set.of((String[]) row.getArray("archives").getArray()));
  }
}
