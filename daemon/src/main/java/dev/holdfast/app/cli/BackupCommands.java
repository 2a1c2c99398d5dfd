package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Resources;
import dev.holdfast.app.daemon.Settings;
import dev.holdfast.ops.backup.Backup;
import dev.holdfast.ops.backup.Restore;
import dev.holdfast.platform.adminlog.AdminLog;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.runtime.Lifecycle;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code admin backup} and {@code admin restore}. Neither may migrate the database beforehand. */
final class BackupCommands {
  private BackupCommands() {}

  @Command(
      name = "backup",
      description =
          "Write the database to a file, whether or not daemons run. The file holds keys.")
  static final class Write extends OperatorCommand implements Runnable {
    @Parameters(
        paramLabel = "FILE",
        description = "A new file. It is compressed if its name ends in .gz.")
    Path file;

    @Override
    public void run() {
      try (var lifecycle = new Lifecycle()) {
        Database database = Resources.database(config.settings(), /* mayBorrow= */ true, lifecycle);
        Backup.Summary summary = Backup.write(database, file);
        log(database, "backup", file, summary);
        output.result(summary, () -> "Wrote " + summary.rows() + " rows to " + file);
      }
    }
  }

  @Command(
      name = "restore",
      description =
          "Load a backup into an empty database. Run `recover` next, and only then start the daemons.")
  static final class Read extends OperatorCommand implements Runnable {
    @Parameters(
        paramLabel = "FILE",
        description = "What `backup` wrote, in this version or an earlier one.")
    Path file;

    @Override
    public void run() {
      Settings settings = config.settings();
      try (var lifecycle = new Lifecycle()) {
        Database database = Resources.database(settings, /* mayBorrow= */ false, lifecycle);
        Backup.Summary summary = Restore.read(database, file);
        Resources.prepare(settings, database);
        log(database, "restore", file, summary);
        output.result(
            summary,
            () ->
                "Restored %d rows. Before you start a daemon, run `holdfast recover` to read what has happened since."
                    .formatted(summary.rows()));
      }
    }
  }

  private static void log(Database database, String action, Path file, Backup.Summary summary) {
    database
        .jdbi()
        .useHandle(
            db ->
                AdminLog.record(
                    db, action, String.valueOf(file.getFileName()), summary.rows() + " rows"));
  }
}
