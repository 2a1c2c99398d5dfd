package dev.holdfast.chain.anchor;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Columns;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.runtime.Outage;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** The stored anchors and cursors of all chains. */
public record AnchorStore(Jdbi jdbi) {

  /** Makes the followers read a chain again. What is stored stays until they find it undone. */
  public static void rewind(Handle db, String chain) {
    db.execute("UPDATE anchor_cursor SET cursor = '' WHERE chain = ?", chain);
  }

  public Optional<String> cursor(String chain, String source) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT cursor FROM anchor_cursor WHERE chain = ? AND source = ? AND cursor <> ''",
                    chain,
                    source)
                .mapTo(String.class)
                .findOne());
  }

  /** Everything stored about a hash, oldest first. */
  public List<Anchor> about(RecordHash hash) {
    return jdbi.withHandle(
        db ->
            db.createQuery(
                    "SELECT * FROM anchor_event WHERE certificate = ANY(:ids) ORDER BY time, block, ordinal")
                .bindArray("ids", String.class, hash.ids())
                .map((row, _) -> anchor(row))
                .list());
  }

  /**
   * Stores a scan and its cursor together, and says whether any anchor came or went.
   *
   * @param basis the cursor that the scan began at; nothing is stored if it has moved since
   */
  boolean store(String chain, String source, Optional<String> basis, AnchorSource.Scan scan) {
    return jdbi.inTransaction(
        db -> {
          int moved =
              db.execute(
                  """
              INSERT INTO anchor_cursor VALUES (?, ?, ?) ON CONFLICT (chain, source)
              DO UPDATE SET cursor = excluded.cursor WHERE anchor_cursor.cursor = ?
              """,
                  chain,
                  source,
                  scan.cursor(),
                  basis.orElse(""));
          if (moved == 0) {
            throw new Outage("another process moved the certificate cursor of " + chain + " first");
          }
          Set<Anchor> fresh = new LinkedHashSet<>(scan.anchors());
          int changes = 0;
          for (var stored : within(db, chain, source, scan)) {
            if (!fresh.remove(stored.getValue())) {
              changes += db.execute("DELETE FROM anchor_event WHERE id = ?", stored.getKey());
            }
          }
          return changes + insert(db, source, List.copyOf(fresh)) > 0;
        });
  }

  private static List<Map.Entry<Long, Anchor>> within(
      Handle db, String chain, String source, AnchorSource.Scan scan) {
    return db.select(
            "SELECT * FROM anchor_event WHERE chain = ? AND source = ? AND block BETWEEN ? AND ?",
            chain,
            source,
            scan.from(),
            scan.to())
        .map((row, _) -> Map.entry(row.getLong("id"), anchor(row)))
        .list();
  }

  private static int insert(Handle db, String source, List<Anchor> anchors) {
    if (anchors.isEmpty()) {
      return 0;
    }
    return new Columns<>(anchors)
        .with("chain", it -> it.place().chain())
        .with("block", it -> it.place().block())
        .with("ordinal", it -> it.place().ordinal())
        .with("tx", it -> it.place().transaction())
        .with("time", it -> it.place().time())
        .with("kind", Anchor::kind)
        .with("signer", Anchor::signer)
        .with("certificate", Anchor::certificate)
        .with("cid", Anchor::cid)
        .with("detail", Anchor::detail)
        .with("expiry", Anchor::expiresAt)
        .bindTo(
            db.createUpdate(
                """
                INSERT INTO anchor_event (source, chain, block, ordinal, transaction, time, kind, signer,
                  certificate, cid, detail, expires_at)
                SELECT :source, * FROM unnest(:chain::text[], :block::bigint[], :ordinal::integer[],
                  :tx::text[], :time::timestamptz[], :kind::text[], :signer::text[],
                  :certificate::text[], :cid::text[], :detail::text[], :expiry::timestamptz[])
                ON CONFLICT DO NOTHING
                """))
        .bind("source", source)
        .execute();
  }

  private static Anchor anchor(ResultSet row) throws SQLException {
    String cid = row.getString("cid");
    return new Anchor(
        new Anchor.Place(
            row.getString("chain"),
            row.getLong("block"),
            row.getInt("ordinal"),
            row.getString("transaction"),
            Rows.instant(row, "time")),
        Anchor.Kind.valueOf(row.getString("kind").toUpperCase(Locale.ROOT)),
        row.getString("signer"),
        row.getString("certificate"),
        cid == null ? null : Cid.parseBare(cid),
        row.getString("detail"),
        Rows.nullableInstant(row, "expires_at"));
  }
}
