package dev.holdfast.ops.backup;

import java.sql.SQLException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jdbi.v3.core.Handle;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/** What the current schema holds, as SQL identifiers. */
final class Tables {
  static final String HISTORY = "flyway_schema_history";

  private Tables() {}

  /** Each table comes after those that it refers to. */
  static List<String> inOrder(Handle db) {
    var parents = new TreeMap<String, List<String>>();
    db.select(
            """
            SELECT c.oid::regclass::text, ARRAY(SELECT confrelid::regclass::text FROM pg_constraint
                WHERE conrelid = c.oid AND contype = 'f' AND confrelid <> c.oid)
            FROM pg_class c WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace
            """)
        .map(
            (row, _) -> Map.entry(row.getString(1), List.of((String[]) row.getArray(2).getArray())))
        .forEach(table -> parents.put(table.getKey(), table.getValue()));
    var ordered = new LinkedHashSet<String>();
    while (ordered.size() < parents.size()) {
      if (!ordered.addAll(
          parents.keySet().stream()
              .filter(table -> ordered.containsAll(parents.get(table)))
              .toList())) {
        throw new IllegalStateException("the database's tables refer to each other in a circle");
      }
    }
    return List.copyOf(ordered);
  }

  /** Such as {@code chain (name, identity)}, without the columns that are computed. */
  static String withColumns(Handle db, String table) {
    return db.select(
            """
            SELECT string_agg(quote_ident(attname), ', ' ORDER BY attnum) FROM pg_attribute
            WHERE attrelid = ?::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
            """,
            table)
        .map((row, _) -> table + " (" + row.getString(1) + ")")
        .one();
  }

  static int schemaVersion(Handle db) {
    return db.select("SELECT max(version::int) FROM " + HISTORY).mapTo(int.class).one();
  }

  static CopyManager copier(Handle db) throws SQLException {
    return db.getConnection().unwrap(PGConnection.class).getCopyAPI();
  }
}
