package dev.holdfast.app.cli;

import dev.holdfast.app.daemon.Resources;
import dev.holdfast.app.daemon.Settings;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.runtime.Lifecycle;
import java.nio.file.Path;
import java.time.Clock;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import picocli.CommandLine.Option;

/** The operator's configuration file, and what it leads to. */
final class ConfigOption {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      required = true,
      defaultValue = "${env:HOLDFAST_CONFIG}",
      description = "The daemon's configuration file (default: $HOLDFAST_CONFIG).")
  Path file;

  Settings settings() {
    return Settings.load(file, System.getenv(), Clock.systemUTC());
  }

  /** Runs an operator's command against the daemon's database, whether or not a daemon is up. */
  <T> T withDatabase(BiFunction<Settings, Jdbi, T> command) {
    Settings settings = settings();
    try (var lifecycle = new Lifecycle()) {
      Database database = Resources.database(settings, /* mayBorrow= */ true, lifecycle);
      Resources.prepare(settings, database);
      return command.apply(settings, database.jdbi());
    }
  }

  /** So that a change and its record in the audit log stand or fall together. */
  <T> T inTransaction(Function<Handle, T> change) {
    return withDatabase((_, jdbi) -> jdbi.inTransaction(change::apply));
  }
}
