package dev.holdfast.ledger.content;

import dev.holdfast.platform.runtime.Outage;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * The keeper's writes to a root's row. Each names the task's lease and fails without it, so a
 * worker that was presumed dead cannot record anything.
 */
final class LeasedWrites {
  private LeasedWrites() {}

  static void set(
      Jdbi jdbi,
      Task task,
      History.Kind kind,
      String detail,
      String assignments,
      Object... values) {
    jdbi.useTransaction(
        db -> {
          set(db, task, assignments, values);
          History.record(db, task.contentId(), kind, detail);
        });
  }

  static void set(Handle db, Task task, String assignments, Object... values) {
    if (!update(db, task, assignments, "true", values)) {
      throw new Outage("another worker has taken over");
    }
  }

  static boolean update(
      Handle db, Task task, String assignments, String condition, Object... values) {
    String sql =
        "UPDATE content c SET %s WHERE %s AND id = ? AND EXISTS (SELECT FROM keeper_task WHERE content_id = c.id AND lease = ?)"
            .formatted(assignments, condition);
    return db.execute(
            sql,
            Stream.concat(Stream.of(values), Stream.of(task.contentId(), task.lease())).toArray())
        == 1;
  }
}
