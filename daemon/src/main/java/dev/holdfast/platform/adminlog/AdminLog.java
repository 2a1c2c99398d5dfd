package dev.holdfast.platform.adminlog;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

/** An append-only record of operators' commands. */
public final class AdminLog {
  public record Entry(
      long id, Instant at, String actor, String action, String subject, String detail) {}

  private AdminLog() {}

  /** Newest first. */
  public static List<Entry> read(Jdbi jdbi, Optional<String> action, long before, int limit) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT * FROM admin_log WHERE id < ? AND action = coalesce(?, action) ORDER BY id DESC LIMIT ?",
                    before,
                    action.orElse(null),
                    limit)
                .mapTo(Entry.class)
                .list());
  }

  public static Optional<String> latestDetail(Handle db, String action, String subject) {
    return db.select(
            "SELECT detail FROM admin_log WHERE action = ? AND subject = ? ORDER BY id DESC LIMIT 1",
            action,
            subject)
        .mapTo(String.class)
        .findOne();
  }

  /**
   * For a transaction on a chain: it is recorded before it is sent, so that a crash cannot hide it,
   * and again with its hash or its failure.
   */
  public static String around(
      Jdbi jdbi, String action, String subject, String detail, Supplier<String> send) {
    jdbi.useHandle(db -> record(db, action, subject, "sending: " + detail));
    String hash;
    try {
      hash = send.get();
    } catch (RuntimeException e) {
      jdbi.useHandle(db -> record(db, action, subject, "not confirmed: " + Outage.describe(e)));
      throw e;
    }
    try {
      jdbi.useHandle(db -> record(db, action, subject, "mined in " + hash));
    } catch (JdbiException e) {
      throw new Outage(
          "transaction " + hash + " was mined, but the audit log could not be told", e);
    }
    return hash;
  }

  /** Call it in the transaction that makes the change. */
  public static void record(Handle db, String action, String subject, String detail) {
    db.execute(
        "INSERT INTO admin_log (actor, action, subject, detail) VALUES (?, ?, ?, ?)",
        Printable.of(
            requireNonNullElse(System.getenv("SUDO_USER"), System.getProperty("user.name")), 256),
        action,
        Printable.of(subject, 4096),
        Printable.of(detail, 4096));
  }
}
