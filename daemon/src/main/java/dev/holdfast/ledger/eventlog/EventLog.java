package dev.holdfast.ledger.eventlog;

import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.http.Json;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The events of all daemons, in one order that every reader sees alike. */
public final class EventLog {
  private static final int PAGE = 500;
  private static final int PRUNED_AT_ONCE = 10_000;

  /** {@code json} is one line: the body of a webhook, and the data of a stream's message. */
  public record Entry(long id, EventType type, @Nullable String cid, String json) {}

  /** The next entries after an id. Those up to {@code prunedThrough} are gone. */
  public record Page(long prunedThrough, List<Entry> entries) {}

  private EventLog() {}

  /**
   * Call it last in the transaction that makes the change. Other writers wait from here until the
   * commit, so a lock taken afterwards could deadlock.
   */
  public static void append(Handle db, List<Event> events) {
    if (events.isEmpty()) {
      return;
    }
    new Columns<>(events)
        .with("type", Event::type)
        .with("cid", Event::cid)
        .with("data", event -> Json.MAPPER.writeValueAsString(event.data()))
        .bindTo(
            db.createUpdate(
                """
                WITH taken AS (
                  UPDATE event_log SET last_id = greatest(last_id, event_id_at(clock_timestamp())) + :count
                  RETURNING last_id - :count AS base)
                INSERT INTO event SELECT base + ordinal, statement_timestamp(), type, cid, data
                FROM taken, unnest(:type::text[], :cid::text[], :data::text[])
                  WITH ORDINALITY n (type, cid, data, ordinal)
                """))
        .bind("count", events.size())
        .execute();
    Channel.EVENTS.signal(db);
  }

  public static Page after(Handle db, long id) {
    List<Entry> entries =
        db.select("SELECT * FROM event WHERE id > ? ORDER BY id LIMIT ?", id, PAGE)
            .map((row, _) -> entry(row))
            .list();
    // Read second, so that it covers whatever was pruned before the entries were read.
    return new Page(number(db, "pruned_through"), entries);
  }

  public static long lastId(Handle db) {
    return number(db, "last_id");
  }

  /** No id past this has been given out, even by a database that this one was restored from. */
  public static long highestPossibleId(Handle db) {
    return number(db, "greatest(last_id, event_id_at(clock_timestamp()))");
  }

  /** Deletes some of the events that are older than this, and says whether there were any. */
  public static boolean prune(Handle db, Duration retention) {
    return db.execute(
            """
            WITH gone AS (
              DELETE FROM event WHERE id IN (
                SELECT id FROM event WHERE id < event_id_at(now() - ? * interval '1 ms') ORDER BY id LIMIT ?)
              RETURNING id)
            UPDATE event_log SET pruned_through = greatest(pruned_through, (SELECT max(id) FROM gone))
            WHERE EXISTS (SELECT FROM gone)
            """,
            retention.toMillis(),
            PRUNED_AT_ONCE)
        > 0;
  }

  private static long number(Handle db, String expression) {
    return db.select("SELECT " + expression + " FROM event_log").mapTo(long.class).one();
  }

  private static Entry entry(ResultSet row) throws SQLException {
    long id = row.getLong("id");
    EventType type = EventType.parse(row.getString("type"));
    return new Entry(
        id,
        type,
        row.getString("cid"),
        "{\"id\":\"%s\",\"type\":\"%s\",\"timestamp\":\"%s\",\"data\":%s}"
            .formatted(id, type, Rows.instant(row, "time"), row.getString("data")));
  }
}
