package dev.holdfast.content;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;

/** Which page to read. Paging by key costs the same at any depth, and new rows shift nothing. */
public record Paging(int limit, long before) {
  private static final int ALWAYS_COUNTED = 1_000;
  private static final int MOST_COUNTED = 10_000;
  private static final Pattern PLANNED_ROWS = Pattern.compile(" rows=(\\d+) ");

  private record Total(long count, boolean estimated) {}

  <T> Page<T> read(Handle handle, String table, String key, Conditions where, RowMapper<T> mapper) {
    return handle.inTransaction(
        db -> {
          // A plan that suits a common value would read the whole table for a rare one.
          db.execute("SET LOCAL plan_cache_mode = force_custom_plan");
          String matches = " FROM " + table + " WHERE " + where.sql();
          List<Map.Entry<Long, T>> rows =
              db.select(
                      "SELECT *%s AND %s < %d ORDER BY %s DESC LIMIT %d"
                          .formatted(matches, key, before, key, limit + 1),
                      where.values())
                  .map((row, context) -> Map.entry(row.getLong(key), mapper.map(row, context)))
                  .list();
          boolean more = rows.size() > limit;
          Total total =
              more || before != Long.MAX_VALUE
                  ? total(db, "SELECT" + matches, where)
                  : new Total(rows.size(), false);
          return new Page<>(
              total.count(),
              total.estimated(),
              rows.stream().limit(limit).map(Map.Entry::getValue).toList(),
              more ? rows.get(limit - 1).getKey().toString() : null);
        });
  }

  /** Counting stops early where the planner already expects more than could be counted. */
  private static Total total(Handle db, String query, Conditions where) {
    Matcher rows =
        PLANNED_ROWS.matcher(
            db.select("EXPLAIN " + query, where.values()).mapTo(String.class).first());
    long expected = rows.find() ? Long.parseLong(rows.group(1)) : 0;
    int most = expected > MOST_COUNTED ? ALWAYS_COUNTED : MOST_COUNTED;
    long counted =
        db.select(
                "SELECT count(*) FROM (%s LIMIT %d) found".formatted(query, most + 1),
                where.values())
            .mapTo(long.class)
            .one();
    return counted > most
        ? new Total(Math.max(counted, expected), true)
        : new Total(counted, false);
  }
}
