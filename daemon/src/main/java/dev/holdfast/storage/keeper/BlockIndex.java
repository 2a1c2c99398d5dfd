package dev.holdfast.storage.keeper;

import dev.holdfast.platform.cid.Cid;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;

/** Reads back where each block of a root lies in its CAR. */
public final class BlockIndex {
  /** {@code offset} is that of the block's own bytes, after its length and CID. */
  public record Entry(Cid cid, long offset, int length) {}

  private final Jdbi jdbi;

  public BlockIndex(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /** In CAR order, the blocks that begin after an offset. */
  public List<Entry> after(long contentId, long offset, int limit) {
    return entries("car_offset > ? ORDER BY car_offset LIMIT ?", contentId, offset, limit);
  }

  /** The last block that begins at or before an offset. */
  public Optional<Entry> at(long contentId, long offset) {
    return entries("car_offset <= ? ORDER BY car_offset DESC LIMIT ?", contentId, offset, 1)
        .stream()
        .findAny();
  }

  boolean hasEmptyBlock(long contentId) {
    return !entries("length = ? LIMIT ?", contentId, 0, 1).isEmpty();
  }

  /** Every root that has this block. */
  List<Cid> rootsWith(Cid block) {
    return jdbi.withHandle(
        db ->
            db.createQuery(
                    "SELECT DISTINCT cid FROM block JOIN content ON id = content_id WHERE multihash = :hash")
                .bind("hash", block.multihash())
                .mapTo(String.class)
                .map(Cid::parseBare)
                .list());
  }

  private List<Entry> entries(String rest, long contentId, long offset, int limit) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT * FROM block WHERE content_id = ? AND " + rest,
                    contentId,
                    offset,
                    limit)
                .map((row, _) -> entry(row))
                .list());
  }

  private static Entry entry(ResultSet row) throws SQLException {
    return new Entry(
        Cid.fromParts(row.getLong("codec"), row.getBytes("multihash")),
        row.getLong("car_offset"),
        row.getInt("length"));
  }
}
