package dev.holdfast.platform.db;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jspecify.annotations.Nullable;

/** Which page to read. Paging by key costs the same at any depth, and new rows shift nothing. */
public record Paging(int limit, long before) {
  private static final int ALWAYS_COUNTED = 1_000;
  private static final int MOST_COUNTED = 10_000;
  private static final Pattern PLANNED_ROWS = Pattern.compile(" rows=(\\d+) ");

  /** {@code keys} are those of the page and the row after it, if every match was counted. */
  private record Tally(long count, @Nullable String keys) {}

  public <T> Page<T> read(
      Handle handle, String table, String key, Conditions where, RowMapper<T> mapper) {
    return handle.inTransaction(
        db -> {
          // A plan that suits a common value would read the whole table for a rare one.
          db.execute(
              "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SET LOCAL plan_cache_mode = force_custom_plan");
          Tally tally = tally(db, table, key, where);
          // Going back from the newest row is only quick if matches are many: a few may all be old.
          Conditions wanted =
              tally.keys() == null
                  ? where
                  : new Conditions().and(key + " = ANY(?::bigint[])", Optional.of(tally.keys()));
          List<Map.Entry<Long, T>> rows =
              db.select(
                      "SELECT * FROM %s WHERE %s AND %s < %d ORDER BY %3$s DESC LIMIT %d"
                          .formatted(table, wanted.sql(), key, before, limit + 1),
                      wanted.values())
                  .map((row, context) -> Map.entry(row.getLong(key), mapper.map(row, context)))
                  .list();
          return new Page<>(
              tally.count(),
              tally.keys() == null,
              rows.stream().limit(limit).map(Map.Entry::getValue).toList(),
              rows.size() > limit ? rows.get(limit - 1).getKey().toString() : null);
        });
  }

  /** Counting stops early where the planner already expects more than could be counted. */
  private Tally tally(Handle db, String table, String key, Conditions where) {
    String matches = "SELECT %s AS key FROM %s WHERE %s".formatted(key, table, where.sql());
    Matcher rows =
        PLANNED_ROWS.matcher(
            db.select("EXPLAIN " + matches, where.values()).mapTo(String.class).first());
    long expected = rows.find() ? Long.parseLong(rows.group(1)) : 0;
    int most = expected > MOST_COUNTED ? ALWAYS_COUNTED : MOST_COUNTED;
    Tally counted =
        db.select(
                """
                SELECT count(*), coalesce((array_agg(key ORDER BY key DESC) FILTER (WHERE key < %d))[1 : %d], '{}')::text
                FROM (%s LIMIT %d) found
                """
                    .formatted(before, limit + 1, matches, most + 1),
                where.values())
            .map((row, _) -> new Tally(row.getLong(1), row.getString(2)))
            .one();
    return counted.count() > most ? new Tally(Math.max(counted.count(), expected), null) : counted;
  }
}
