package dev.holdfast.ledger.content;

import static dev.holdfast.ledger.content.LeasedWrites.set;

import java.util.Collection;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Records a root's CAR, and which archives hold it. */
public record ArchiveRecords(Jdbi jdbi) {

  public void copyLost(Task task, String archive, boolean enoughLeft) {
    jdbi.useTransaction(
        db -> {
          set(db, task, "archived = ?, top_up = true", enoughLeft);
          db.execute(
              "DELETE FROM archive_copy WHERE content_id = ? AND archive = ?",
              task.contentId(),
              archive);
          History.record(
              db,
              task.contentId(),
              History.Kind.DAMAGED,
              "The copy in archive " + archive + " is missing or corrupt.");
        });
  }

  public void toppedUp(Task task, boolean everywhere) {
    jdbi.useHandle(db -> set(db, task, "top_up = false, archived = archived OR ?", everywhere));
  }

  /** Forgets the CAR and its copies, so that the next pass indexes and writes them all anew. */
  public void forgetCar(Task task) {
    jdbi.useTransaction(db -> forgetCar(db, task));
  }

  static void forgetCar(Handle db, Task task) {
    set(db, task, "archived = false, car_length = NULL, car_sha256 = NULL");
    db.execute("DELETE FROM archive_copy WHERE content_id = ?", task.contentId());
  }

  public void archived(Task task, MeasuredCar car, Collection<String> archives, boolean enough) {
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
                task.contentId(),
                archive,
                car.carLength());
          }
        });
  }
}
