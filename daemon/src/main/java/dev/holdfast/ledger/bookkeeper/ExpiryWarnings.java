package dev.holdfast.ledger.bookkeeper;

import dev.holdfast.ledger.content.Reviews;
import dev.holdfast.ledger.eventlog.Event;
import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.eventlog.EventType;
import dev.holdfast.platform.runtime.Step;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** Announces, once for each {@code paidUntil}, that a pinned root's period will soon end. */
public record ExpiryWarnings(Jdbi jdbi, Duration lead, Clock clock) implements Step {
  private static final int BATCH = 1_000;

  @Override
  public boolean step() {
    return jdbi.inTransaction(
        db -> {
          List<Event> warnings =
              Reviews.takeExpiring(db, clock.instant(), lead, BATCH)
                  .mapTo(Announcements.Notice.class)
                  .map(notice -> new Event(EventType.EXPIRING, notice.cid(), notice))
                  .list();
          EventLog.append(db, warnings);
          return warnings.size() == BATCH;
        });
  }
}
