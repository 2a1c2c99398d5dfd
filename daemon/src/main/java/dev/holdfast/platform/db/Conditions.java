package dev.holdfast.platform.db;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A WHERE clause of fixed SQL fragments, each with one bound value. */
public final class Conditions {
  private final StringBuilder sql = new StringBuilder("true");
  private final List<Object> values = new ArrayList<>();

  /** Adds the fragment if there is a value, which every {@code ?} in it stands for. */
  public Conditions and(String fragment, Optional<?> value) {
    value.ifPresent(
        present -> {
          sql.append(" AND (").append(fragment).append(')');
          fragment.chars().filter(c -> c == '?').forEach(_ -> values.add(present));
        });
    return this;
  }

  String sql() {
    return sql.toString();
  }

  Object[] values() {
    return values.toArray();
  }
}
