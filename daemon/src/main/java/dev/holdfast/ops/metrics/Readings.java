package dev.holdfast.ops.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jdbi.v3.core.statement.Query;

/** Gauges that are named after the columns of a query. Each is zero until it has been read. */
final class Readings {
  private final Map<String, Double> values = new ConcurrentHashMap<>();

  Readings(MeterRegistry meters, String prefix, Tags tags, String... columns) {
    for (String column : columns) {
      values.put(column, 0.0);
      Gauge.builder(prefix + "." + column.replace('_', '.'), () -> values.get(column))
          .tags(tags)
          .register(meters);
    }
  }

  /** The query gives one row. A null, such as the age of nothing, reads as zero. */
  void read(Query query) {
    values.putAll(query.map((row, _) -> columns(row)).one());
  }

  private Map<String, Double> columns(ResultSet row) throws SQLException {
    var read = new HashMap<String, Double>();
    for (String column : values.keySet()) {
      read.put(column, row.getDouble(column));
    }
    return read;
  }
}
