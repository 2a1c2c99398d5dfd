package dev.holdfast.ledger.content;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.text.Printable;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The keeper's queue, shared by all daemons. */
public record Tasks(Jdbi jdbi) {
  private static final String LEASE = "now() + interval '10 seconds'";

  /** {@code retrying} tasks are among the waiting ones. */
  public record Depth(long waiting, long active, long retrying, @JsonIgnore double oldestSeconds) {}

  /** First attempts, newest first, so that a backlog of dead CIDs is not in a new payment's way. */
  public List<Task> claimFresh(int limit) {
    return claim("attempts = 0", "due_at DESC", limit);
  }

  public List<Task> claimRetries(int limit) {
    return claim("attempts > 0", "due_at", limit);
  }

  private List<Task> claim(String lane, String order, int limit) {
    if (limit <= 0) {
      return List.of();
    }
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    UPDATE keeper_task SET lease = gen_random_uuid(), leased_until = %s, paused = false
                    WHERE content_id = ANY(ARRAY(
                      SELECT content_id FROM keeper_task
                      WHERE %s AND due_at <= now() AND (lease IS NULL OR leased_until < now())
                      ORDER BY %s LIMIT ? FOR UPDATE SKIP LOCKED))
                    RETURNING *
                    """
                        .formatted(LEASE, lane, order),
                    limit)
                .map((row, _) -> task(row))
                .list());
  }

  /** Takes a root from whoever has it, for a command that renews no lease. */
  public Task seize(long contentId) {
    return lease(contentId, "1 hour", true).orElseThrow();
  }

  /** Takes a root that nobody has in hand, for a short change by a command. */
  public Optional<Task> borrow(long contentId) {
    return lease(contentId, "2 minutes", false);
  }

  private Optional<Task> lease(long contentId, String time, boolean evenIfHeld) {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    INSERT INTO keeper_task AS t (content_id, due_at, lease, leased_until)
                    VALUES (?, now(), gen_random_uuid(), now() + ?::interval)
                    ON CONFLICT (content_id) DO UPDATE SET lease = excluded.lease, leased_until = excluded.leased_until
                    WHERE ? OR t.lease IS NULL OR t.leased_until < now()
                    RETURNING *
                    """,
                    contentId,
                    time,
                    evenIfHeld)
                .map((row, _) -> task(row))
                .findOne());
  }

  private static Task task(ResultSet row) throws SQLException {
    return new Task(
        row.getLong("content_id"),
        row.getObject("lease", UUID.class),
        row.getLong("revision"),
        row.getInt("attempts"),
        new Stall(
            Duration.ofMillis(row.getLong("stalled_ms")),
            row.getLong("stalled_for"),
            row.getLong("most_blocks")));
  }

  public void renew(List<Task> tasks) {
    jdbi.useHandle(
        db ->
            new Columns<>(tasks)
                .with("id", Task::contentId)
                .with("lease", Task::lease)
                .bindTo(
                    db.createUpdate(
                        """
                    UPDATE keeper_task SET leased_until = %s WHERE content_id IN (
                      SELECT content_id FROM keeper_task
                      JOIN unnest(:id::bigint[], :lease::uuid[]) n (content_id, lease) USING (content_id, lease)
                      FOR UPDATE OF keeper_task SKIP LOCKED)
                    """
                            .formatted(LEASE)))
                .execute());
  }

  /** Ends the task and has the ledger look again, which asks anew if work is left. */
  public void finish(Task task, boolean wakeLedger) {
    jdbi.useTransaction(
        db -> {
          db.execute("UPDATE content SET " + Reviews.ASKED + " WHERE id = ?", task.contentId());
          db.execute(
              "DELETE FROM keeper_task WHERE content_id = ? AND lease = ?",
              task.contentId(),
              task.lease());
          if (wakeLedger) {
            Channel.LEDGER.signal(db);
          }
        });
  }

  /** Gives the task back for later, unless the ledger has asked again in the meantime. */
  public void postpone(Task task, Duration delay, @Nullable String error) {
    jdbi.useHandle(
        db ->
            db.createUpdate(
                    """
                    UPDATE keeper_task SET lease = NULL, leased_until = NULL, error = :error,
                      stalled_ms = :stalled, stalled_for = :stalledFor, most_blocks = :mostBlocks,
                      attempts = CASE WHEN revision = :revision THEN attempts + 1 ELSE attempts END,
                      due_at = CASE WHEN revision = :revision THEN now() + :delay * interval '1 ms' ELSE due_at END
                    WHERE content_id = :id AND lease = :lease
                    """)
                .bind("error", error == null ? null : Printable.of(error, 1024))
                .bind("stalled", task.stall().time().toMillis())
                .bind("stalledFor", task.stall().payment)
                .bind("mostBlocks", task.stall().mostBlocks)
                .bind("revision", task.revision())
                .bind("delay", delay.toMillis())
                .bind("id", task.contentId())
                .bind("lease", task.lease())
                .execute());
  }

  /** Work that is due, in hand or failing. Content that is only sitting out its grace is not. */
  public Depth depth() {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    SELECT count(*) FILTER (WHERE lease IS NULL) AS waiting, count(lease) AS active,
                      count(error) FILTER (WHERE lease IS NULL) AS retrying,
                      greatest(extract(epoch FROM now() - min(queued_at)), 0) AS oldest_seconds
                    FROM keeper_task WHERE (attempts = 0 AND due_at <= now()) OR attempts > 0
                    """)
                .mapTo(Depth.class)
                .one());
  }
}
