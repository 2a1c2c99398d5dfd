package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Resources;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.runtime.Lifecycle;
import picocli.CommandLine.Command;

@Command(
    name = "migrate",
    description =
        "Bring the database's schema up to date, as the daemon does when it starts. It is safe from several hosts at once.")
final class MigrateCommand extends OperatorCommand implements Runnable {
  private record Report(String version, int applied) {}

  @Override
  public void run() {
    try (var lifecycle = new Lifecycle()) {
      Database database = Resources.database(config.settings(), /* mayBorrow= */ true, lifecycle);
      int applied = database.migrate();
      var report = new Report(database.schema().state().version(), applied);
      output.result(
          report,
          () ->
              "The schema is at version %s. Migrations applied now: %d."
                  .formatted(report.version(), applied));
    }
  }
}
