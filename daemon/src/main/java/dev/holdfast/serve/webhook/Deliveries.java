package dev.holdfast.serve.webhook;

import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.platform.db.Columns;
import java.time.Duration;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** What one endpoint has yet to receive. Daemons that know it by the same name share the work. */
record Deliveries(Jdbi jdbi, Webhook webhook) {
  /** {@code attempt} counts from 1 and includes this one. */
  record Delivery(long eventId, String body, int attempt, Duration age) {}

  /** The count stops at 100,000. */
  record Backlog(long count, double oldestSeconds) {}

  /** An endpoint that is new gets the events from this long ago. */
  void register(Duration ago) {
    jdbi.useHandle(
        db ->
            db.execute(
                "INSERT INTO webhook VALUES (?, event_id_at(now() - ? * interval '1 ms')) ON CONFLICT DO NOTHING",
                webhook.name(),
                ago.toMillis()));
  }

  /** Queues a page of new events, and says whether there was one. */
  boolean queueNew() {
    return jdbi.inTransaction(
        db -> {
          List<EventLog.Entry> entries =
              db.select(
                      "SELECT cursor FROM webhook WHERE name = ? FOR NO KEY UPDATE", webhook.name())
                  .mapTo(long.class)
                  .findOne()
                  .map(cursor -> EventLog.after(db, cursor).entries())
                  .orElse(List.of());
          if (entries.isEmpty()) {
            return false;
          }
          new Columns<>(entries.stream().filter(entry -> webhook.wants(entry.type())).toList())
              .with("id", EventLog.Entry::id)
              .with("body", EventLog.Entry::json)
              .bindTo(
                  db.createUpdate(
                      """
                      WITH moved AS (UPDATE webhook SET cursor = :cursor WHERE name = :name)
                      INSERT INTO webhook_delivery (webhook, event_id, body)
                      SELECT :name, * FROM unnest(:id::bigint[], :body::text[])
                      """))
              .bind("name", webhook.name())
              .bind("cursor", entries.getLast().id())
              .execute();
          return true;
        });
  }

  /** Nobody else gets these until the call has had its time, and half a minute to record it. */
  List<Delivery> take(int most) {
    return jdbi.withHandle(
        db ->
            db.createQuery(
                    """
                    UPDATE webhook_delivery SET attempts = attempts + 1, due_at = now() + :lease * interval '1 ms'
                    WHERE webhook = :name AND event_id = ANY(ARRAY(
                      SELECT event_id FROM webhook_delivery WHERE webhook = :name AND due_at <= now()
                      ORDER BY due_at, event_id LIMIT :most FOR UPDATE SKIP LOCKED))
                    RETURNING event_id, body, attempts, extract(epoch FROM now() - queued_at)::bigint
                    """)
                .bind("name", webhook.name())
                .bind("lease", webhook.timeout().plusSeconds(30).toMillis())
                .bind("most", most)
                .map(
                    (row, _) ->
                        new Delivery(
                            row.getLong(1),
                            row.getString(2),
                            row.getInt(3),
                            Duration.ofSeconds(row.getLong(4))))
                .list());
  }

  void remove(Delivery delivery) {
    jdbi.useHandle(
        db ->
            db.execute(
                "DELETE FROM webhook_delivery WHERE webhook = ? AND event_id = ?",
                webhook.name(),
                delivery.eventId()));
  }

  /** Does nothing if the lease ran out and another daemon has taken it. */
  void postpone(Delivery delivery, Duration wait) {
    jdbi.useHandle(
        db ->
            db.execute(
                """
                UPDATE webhook_delivery SET due_at = now() + ? * interval '1 ms'
                WHERE webhook = ? AND event_id = ? AND attempts = ?
                """,
                wait.toMillis(),
                webhook.name(),
                delivery.eventId(),
                delivery.attempt()));
  }

  Backlog backlog() {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                    SELECT count(*), extract(epoch FROM now() - min(queued_at)) FROM (
                      SELECT queued_at FROM webhook_delivery WHERE webhook = ? ORDER BY event_id LIMIT 100000) oldest
                    """,
                    webhook.name())
                .map((row, _) -> new Backlog(row.getLong(1), row.getDouble(2)))
                .one());
  }
}
