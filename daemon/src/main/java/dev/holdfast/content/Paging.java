package dev.holdfast.content;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;

/** Which page to read. Paging by key costs the same at any depth, and new rows shift nothing. */
public record Paging(int limit, long before) {
  private static final int MOST_COUNTED = 10_000;
  private static final Pattern PLANNED_ROWS = Pattern.compile(" rows=(\\d+) ");

  <T> Page<T> read(Handle db, String table, String key, Conditions where, RowMapper<T> mapper) {
    String matches = "SELECT FROM " + table + " WHERE " + where.sql();
    long counted =
        db.select(
                "SELECT count(*) FROM (%s LIMIT %d) found".formatted(matches, MOST_COUNTED + 1),
                where.values())
            .mapTo(long.class)
            .one();
    boolean estimated = counted > MOST_COUNTED;
    List<Map.Entry<Long, T>> rows =
        db.select(
                "SELECT * FROM %s WHERE %s AND %s < %d ORDER BY %s DESC LIMIT %d"
                    .formatted(table, where.sql(), key, before, key, limit + 1),
                where.values())
            .map((row, context) -> Map.entry(row.getLong(key), mapper.map(row, context)))
            .list();
    return new Page<>(
        estimated ? Math.max(counted, estimate(db, matches, where)) : counted,
        estimated,
        rows.stream().limit(limit).map(Map.Entry::getValue).toList(),
        rows.size() > limit ? rows.get(limit - 1).getKey().toString() : null);
  }

  private static long estimate(Handle db, String query, Conditions where) {
    Matcher rows =
        PLANNED_ROWS.matcher(
            db.select("EXPLAIN " + query, where.values()).mapTo(String.class).first());
    return rows.find() ? Long.parseLong(rows.group(1)) : 0;
  }
}
