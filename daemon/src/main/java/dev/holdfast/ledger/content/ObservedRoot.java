package dev.holdfast.ledger.content;

import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the keeper has observed of one root.
 *
 * @param kept on enough replicas and in enough archives, now
 * @param pinnedAt when it first was kept, unless it has been released since
 * @param failedDemand the newest payment that {@code failure} holds for
 */
public record ObservedRoot(
    long id,
    String cid,
    @Nullable Long size,
    boolean kept,
    @Nullable Instant pinnedAt,
    @Nullable Reason failure,
    long failedDemand,
    boolean membersKnown,
    @Nullable String membersError,
    @Nullable String blocked,
    @Nullable Instant stagedUntil) {

  public boolean isStagedAt(Instant now) {
    return stagedUntil != null && stagedUntil.isAfter(now);
  }

  public static ObservedRoot read(ResultSet row) throws SQLException {
    return new ObservedRoot(
        row.getLong("id"),
        row.getString("cid"),
        Rows.nullableLong(row, "size"),
        row.getBoolean("kept"),
        Rows.nullableInstant(row, "pinned_at"),
        Reason.read(row, "failure_code", "failure"),
        row.getLong("failed_demand"),
        row.getBoolean("members_known"),
        row.getString("members_error"),
        row.getString("blocked"),
        Rows.nullableInstant(row, "staged_until"));
  }
}
