package dev.holdfast.storage.keeper;

import static dev.holdfast.storage.keeper.LeasedWrites.set;

import dev.holdfast.ledger.content.Timeline;
import dev.holdfast.platform.db.Columns;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Records a root's CAR: its index of blocks, and which archives hold it. */
final class ArchiveRecords {
  private final Jdbi jdbi;

  ArchiveRecords(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  void copyLost(Task task, String archive, boolean enoughLeft) {
    jdbi.useTransaction(
        db -> {
          set(db, task, "archived = ?, top_up = true", enoughLeft);
          db.execute(
              "DELETE FROM archive_copy WHERE content_id = ? AND archive = ?",
              task.contentId,
              archive);
          Timeline.record(
              db,
              task.contentId,
              Timeline.Kind.DAMAGED,
              "The copy in archive " + archive + " is missing or corrupt.");
        });
  }

  void toppedUp(Task task, boolean everywhere) {
    jdbi.useHandle(db -> set(db, task, "top_up = false, archived = archived OR ?", everywhere));
  }

  /** Forgets the CAR and its copies, so that the next pass indexes and writes them all anew. */
  void forgetCar(Task task) {
    jdbi.useTransaction(db -> forgetCar(db, task));
  }

  static void forgetCar(Handle db, Task task) {
    set(db, task, "archived = false, car_length = NULL, car_sha256 = NULL");
    db.execute("DELETE FROM archive_copy WHERE content_id = ?", task.contentId);
    db.execute("DELETE FROM block WHERE content_id = ?", task.contentId);
  }

  /** Takes a pass's batches of blocks. The first replaces what an interrupted pass left. */
  Consumer<List<BlockIndex.Entry>> indexer(Task task) {
    var first = new AtomicBoolean(true);
    return blocks -> index(task, blocks, first.getAndSet(false));
  }

  private void index(Task task, List<BlockIndex.Entry> blocks, boolean first) {
    jdbi.useTransaction(
        db -> {
          set(db, task, "stored = true");
          if (first) {
            db.execute("DELETE FROM block WHERE content_id = ?", task.contentId);
          }
          new Columns<>(blocks)
              .with("offset", BlockIndex.Entry::offset)
              .with("length", BlockIndex.Entry::length)
              .with("codec", block -> block.cid().codec())
              .with("hash", block -> block.cid().multihash())
              .bindTo(
                  db.createUpdate(
                      """
                  INSERT INTO block SELECT :id, * FROM
                    unnest(:offset::bigint[], :length::integer[], :codec::bigint[], :hash::bytea[])
                  """))
              .bind("id", task.contentId)
              .execute();
        });
  }

  void archived(Task task, Measurement car, Collection<String> archives, boolean enough) {
    jdbi.useTransaction(
        db -> {
          set(
              db,
              task,
              "size = ?, blocks = ?, car_length = ?, car_sha256 = ?, top_up = false, archived = ?",
              car.size(),
              car.blocks(),
              car.carLength(),
              car.carSha256(),
              enough);
          for (String archive : archives) {
            db.execute(
                "INSERT INTO archive_copy VALUES (?, ?, now(), ?) ON CONFLICT (content_id, archive) DO UPDATE SET checked_at = now(), length = excluded.length",
                task.contentId,
                archive,
                car.carLength());
          }
        });
  }
}
