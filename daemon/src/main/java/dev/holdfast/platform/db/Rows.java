package dev.holdfast.platform.db;

import dev.holdfast.platform.cid.Cid;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.RowMapperFactory;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jspecify.annotations.Nullable;

/** Reads rows into records by their columns' names, and the columns that JDBC makes awkward. */
public final class Rows {
  private Rows() {}

  /** Lets {@code mapTo} take any record: the column {@code paid_until} fills {@code paidUntil}. */
  public static Jdbi mappingRecords(Jdbi jdbi) {
    return jdbi.registerRowMapper(
            (RowMapperFactory)
                (type, _) ->
                    type instanceof Class<?> record && record.isRecord()
                        ? Optional.of(ConstructorMapper.of(record))
                        : Optional.empty())
        .registerColumnMapper(
            Cid.class,
            (row, column, _) ->
                row.getString(column) == null ? null : Cid.parseBare(row.getString(column)))
        .registerColumnMapper(
            BigInteger.class, (row, column, _) -> row.getBigDecimal(column).toBigIntegerExact());
  }

  public static <K, V> Collector<Map.Entry<K, V>, ?, Map<K, List<V>>> groupedByKey() {
    return Collectors.groupingBy(
        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList()));
  }

  public static List<Cid> cids(ResultSet row, String column) throws SQLException {
    return Stream.of((String[]) row.getArray(column).getArray()).map(Cid::parseBare).toList();
  }

  public static Instant instant(ResultSet row, String column) throws SQLException {
    return row.getObject(column, OffsetDateTime.class).toInstant();
  }

  public static @Nullable Instant nullableInstant(ResultSet row, String column)
      throws SQLException {
    return row.getObject(column) == null ? null : instant(row, column);
  }

  public static @Nullable Long nullableLong(ResultSet row, String column) throws SQLException {
    return row.getObject(column, Long.class);
  }

  public static BigInteger integer(ResultSet row, String column) throws SQLException {
    return row.getBigDecimal(column).toBigIntegerExact();
  }
}
