package dev.holdfast.ledger.catalog;

import dev.holdfast.platform.db.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.text.Normalizer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Who holds a CID on a chain, and what its owners have called it here.
 *
 * @param previous the CID that this is a new version of
 */
public record Ownership(
    String owner,
    String chain,
    Instant registeredAt,
    @Nullable String previous,
    @Nullable String name,
    @Nullable String project,
    List<String> tags) {

  /** By CID, for those that are registered. */
  public static Map<String, Ownership> of(Handle db, List<String> cids) {
    return db.createQuery("SELECT * FROM ownership WHERE cid = ANY(:cids)")
        .bindArray("cids", String.class, cids)
        .map((row, _) -> Map.entry(row.getString("cid"), read(row)))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (first, _) -> first));
  }

  /** The form in which labels are compared. */
  public static String fold(String label) {
    return Normalizer.normalize(label, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  private static Ownership read(ResultSet row) throws SQLException {
    var tags = row.getArray("tags");
    return new Ownership(
        row.getString("owner"),
        row.getString("chain"),
        Rows.instant(row, "registered_at"),
        row.getString("previous"),
        row.getString("name"),
        row.getString("project"),
        tags == null ? List.of() : List.of((String[]) tags.getArray()));
  }
}
