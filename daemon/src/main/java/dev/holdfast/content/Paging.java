package dev.holdfast.content;

import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;

/** Which page to read. Paging by key costs the same at any depth, and new rows shift nothing. */
public record Paging(int limit, long before) {
  <T> Page<T> read(Handle db, String table, String key, Conditions where, RowMapper<T> mapper) {
    long count =
        db.select("SELECT count(*) FROM " + table + " WHERE " + where.sql(), where.values())
            .mapTo(long.class)
            .one();
    List<Map.Entry<Long, T>> rows =
        db.select(
                "SELECT * FROM %s WHERE %s AND %s < %d ORDER BY %s DESC LIMIT %d"
                    .formatted(table, where.sql(), key, before, key, limit + 1),
                where.values())
            .map((row, context) -> Map.entry(row.getLong(key), mapper.map(row, context)))
            .list();
    return new Page<>(
        count,
        rows.stream().limit(limit).map(Map.Entry::getValue).toList(),
        rows.size() > limit ? rows.get(limit - 1).getKey().toString() : null);
  }
}
