package dev.holdfast.ledger.content;

import dev.holdfast.ledger.eventlog.Event;
import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.eventlog.EventType;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.runtime.Step;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** Announces, once for each {@code paidUntil}, that a pinned root's period will soon end. */
public final class ExpiryWarnings implements Step {
  private static final int BATCH = 1_000;

  private final Jdbi jdbi;
  private final Duration lead;
  private final Clock clock;

  public ExpiryWarnings(Jdbi jdbi, Duration lead, Clock clock) {
    this.jdbi = jdbi;
    this.lead = lead;
    this.clock = clock;
  }

  @Override
  public boolean step() {
    return jdbi.inTransaction(
        db -> {
          List<Event> warnings =
              db.createQuery(
                      """
                      UPDATE content SET warned_until = paid_until WHERE id = ANY(ARRAY(
                        SELECT id FROM content
                        WHERE announced = 'pinned' AND warned_until < paid_until
                          AND paid_until > :now AND paid_until <= :horizon AND blocked IS NULL
                          AND review_at IS DISTINCT FROM '-infinity'
                        ORDER BY paid_until LIMIT :most FOR NO KEY UPDATE SKIP LOCKED))
                      RETURNING cid, state, reason_code, reason, size, paid_until
                      """)
                  .bind("now", clock.instant())
                  .bind("horizon", clock.instant().plus(lead))
                  .bind("most", BATCH)
                  .map((row, _) -> warning(row))
                  .list();
          EventLog.append(db, warnings);
          return warnings.size() == BATCH;
        });
  }

  private static Event warning(ResultSet row) throws SQLException {
    String cid = row.getString("cid");
    return new Event(
        EventType.EXPIRING,
        cid,
        new Announcements.Notice(
            cid,
            State.parse(row.getString("state")),
            row.getString("reason_code"),
            row.getString("reason"),
            Rows.nullableLong(row, "size"),
            Rows.instant(row, "paid_until")));
  }
}
