package dev.holdfast.db;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jdbi.v3.core.statement.SqlStatement;
import org.jspecify.annotations.Nullable;

/**
 * Binds a list of rows as one text array per column, for statements over {@code unnest}: a batch of
 * any size is then a single round trip. The SQL casts each array to its real type.
 */
public final class Columns<T> {
  private final List<T> rows;
  private final Map<String, Function<T, @Nullable Object>> columns = new LinkedHashMap<>();

  public Columns(List<T> rows) {
    this.rows = rows;
  }

  public Columns<T> with(String name, Function<T, @Nullable Object> value) {
    columns.put(name, value);
    return this;
  }

  public <S extends SqlStatement<S>> S bindTo(S statement) {
    columns.forEach(
        (name, value) -> {
          @Nullable String[] texts = new String[rows.size()];
          int next = 0;
          Object previous = null;
          for (T row : rows) {
            Object current = value.apply(row);
            // Neighbours often share a time or an amount, and printing those is slow.
            texts[next] =
                next > 0 && Objects.equals(current, previous) ? texts[next - 1] : text(current);
            previous = current;
            next++;
          }
          statement.bind(name, (position, sql, _) -> sql.setObject(position, texts));
        });
    return statement;
  }

  private static @Nullable String text(@Nullable Object value) {
    return switch (value) {
      case null -> null;
      case byte[] bytes -> "\\x" + HexFormat.of().formatHex(bytes);
      default -> value.toString();
    };
  }
}
