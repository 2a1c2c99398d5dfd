package dev.holdfast.ledger.content;

import dev.holdfast.platform.db.Channel;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * A window in which nothing is repaired, moved or deleted. It ends by the database's clock, so
 * every daemon agrees, and nobody has to be there to end it.
 */
public record Maintenance(Jdbi jdbi) {
  /** As SQL. */
  static final String IS_OFF = "NOT EXISTS (SELECT FROM maintenance WHERE until > now())";

  public Optional<Instant> until() {
    return jdbi.withHandle(
        db ->
            db.select("SELECT until FROM maintenance WHERE until > now()")
                .mapTo(Instant.class)
                .findOne());
  }

  /** Starts the window, or replaces its end. Zero ends it. */
  public static Instant endAfter(Handle db, Duration time) {
    Instant until =
        db.select(
                "UPDATE maintenance SET until = date_trunc('second', now()) + ? * interval '1 s' RETURNING until",
                time.toSeconds())
            .mapTo(Instant.class)
            .one();
    db.execute("UPDATE keeper_task SET due_at = ? WHERE paused", until);
    Channel.KEEPER.signal(db);
    return until;
  }

  /** Puts the task off until the window ends. Returns false, changing nothing, if there is none. */
  public boolean pauses(Task task) {
    // The lock makes a change to the window wait, so that it then finds this task paused.
    return jdbi.withHandle(
        db ->
            db.execute(
                    """
                    UPDATE keeper_task SET lease = NULL, leased_until = NULL, paused = true,
                      due_at = CASE WHEN revision = ? THEN m.until ELSE due_at END
                    FROM (SELECT until FROM maintenance WHERE until > now() FOR SHARE) m
                    WHERE content_id = ? AND lease = ?
                    """,
                    task.revision(),
                    task.contentId(),
                    task.lease())
                == 1);
  }
}
