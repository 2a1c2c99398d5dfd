package dev.holdfast.admin;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.text.Printable;
import org.jdbi.v3.core.Handle;

/** An append-only record of operators' commands. */
public final class AdminLog {
  private AdminLog() {}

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
