package dev.holdfast.ledger.bookkeeper;

import dev.holdfast.ledger.content.Reviews;
import dev.holdfast.ledger.content.State;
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
              Reviews.takeExpiring(db, clock.instant(), lead, BATCH, (row, _) -> warning(row));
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
