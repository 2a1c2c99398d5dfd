package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.Observations;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Columns;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jdbi.v3.core.Jdbi;

/** Where each block of a root lies in its CAR. */
public record BlockIndex(Jdbi jdbi) {
  /** {@code offset} is that of the block's own bytes, after its length and CID. */
  public record Entry(Cid cid, long offset, int length) {}

  /** Takes a pass's batches of blocks. The first replaces what an interrupted pass left. */
  Consumer<List<Entry>> writer(Task task) {
    var first = new AtomicBoolean(true);
    return blocks -> write(task, blocks, first.getAndSet(false));
  }

  void forget(Task task) {
    write(task, List.of(), true);
  }

  private void write(Task task, List<Entry> blocks, boolean replace) {
    jdbi.useTransaction(
        db -> {
          Observations.storing(db, task);
          if (replace) {
            db.execute("DELETE FROM block WHERE content_id = ?", task.contentId());
          }
          new Columns<>(blocks)
              .with("offset", Entry::offset)
              .with("length", Entry::length)
              .with("codec", block -> block.cid().codec())
              .with("hash", block -> block.cid().multihash())
              .bindTo(
                  db.createUpdate(
                      """
                      INSERT INTO block
                      SELECT :id, * FROM unnest(:offset::bigint[], :length::integer[], :codec::bigint[], :hash::bytea[])
                      """))
              .bind("id", task.contentId())
              .execute();
        });
  }

  /** The first place of a block, under any codec. */
  public Optional<Entry> find(long contentId, Cid block) {
    return entries("multihash = ? LIMIT ?", contentId, block.multihash(), 1).stream().findAny();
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
                    "SELECT DISTINCT cid FROM block JOIN root ON id = content_id WHERE multihash = :hash")
                .bind("hash", block.multihash())
                .mapTo(String.class)
                .map(Cid::parseBare)
                .list());
  }

  private List<Entry> entries(String rest, long contentId, Object value, int limit) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT * FROM block WHERE content_id = ? AND " + rest, contentId, value, limit)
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
