package dev.holdfast.platform.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.SqlStatement;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/**
 * A list of rows, column by column, so that a batch of any size is a single round trip. For a
 * statement over {@code unnest} each column is bound as a text array, which the SQL casts to its
 * real type.
 */
public final class Columns<T> {
  private static final int ROWS_A_MESSAGE = 100;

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
    columns
        .keySet()
        .forEach(
            name -> {
              @Nullable String[] texts = texts(rows, name);
              statement.bind(name, (position, sql, _) -> sql.setObject(position, texts));
            });
    return statement;
  }

  /**
   * Inserts the rows into the columns of the same names. For many rows this is quicker than {@code
   * unnest}: the server stores them in pages, and begins while they are still being sent.
   */
  public void copyInto(Handle db, String table) {
    String sql = "COPY %s (%s) FROM STDIN".formatted(table, String.join(", ", columns.keySet()));
    try {
      CopyIn copy = db.getConnection().unwrap(PGConnection.class).getCopyAPI().copyIn(sql);
      try {
        for (int from = 0; from < rows.size(); from += ROWS_A_MESSAGE) {
          byte[] lines = lines(rows.subList(from, Math.min(rows.size(), from + ROWS_A_MESSAGE)));
          copy.writeToCopy(lines, 0, lines.length);
        }
        copy.endCopy();
      } finally {
        if (copy.isActive()) {
          copy.cancelCopy();
        }
      }
    } catch (SQLException e) {
      throw new UnableToExecuteStatementException(e, null);
    }
  }

  private byte[] lines(List<T> some) {
    List<@Nullable String[]> cells = new ArrayList<>();
    columns.keySet().forEach(name -> cells.add(texts(some, name)));
    var lines = new StringBuilder();
    for (int row = 0; row < some.size(); row++) {
      for (@Nullable String[] column : cells) {
        lines.append(escaped(column[row])).append('\t');
      }
      lines.setCharAt(lines.length() - 1, '\n');
    }
    return lines.toString().getBytes(UTF_8);
  }

  private static String escaped(@Nullable String text) {
    return text == null
        ? "\\N"
        : text.replace("\\", "\\\\").replace("\t", "\\t").replace("\n", "\\n").replace("\r", "\\r");
  }

  private @Nullable String[] texts(List<T> some, String column) {
    Function<T, @Nullable Object> value = Objects.requireNonNull(columns.get(column));
    @Nullable String[] texts = new String[some.size()];
    int next = 0;
    Object previous = null;
    for (T row : some) {
      Object current = value.apply(row);
      // Neighbours often share a time or an amount, and printing those is slow.
      texts[next] = next > 0 && Objects.equals(current, previous) ? texts[next - 1] : text(current);
      previous = current;
      next++;
    }
    return texts;
  }

  private static @Nullable String text(@Nullable Object value) {
    return switch (value) {
      case null -> null;
      case byte[] bytes -> "\\x" + HexFormat.of().formatHex(bytes);
      default -> value.toString();
    };
  }
}
