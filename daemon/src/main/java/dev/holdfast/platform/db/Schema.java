package dev.holdfast.platform.db;

import dev.holdfast.platform.runtime.Outage;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationInfoService;
import org.flywaydb.core.api.MigrationState;

/** The tables' version, and the migrations that this release brings. */
public final class Schema {
  /**
   * Where the database stands.
   *
   * @param version 0 for an empty database
   * @param pending the migrations that it lacks
   */
  public record State(String version, int pending) {}

  /** The database has been migrated by a later release. */
  public static final class TooNew extends IllegalStateException {
    private TooNew(String version) {
      super(
          "the database schema is at version %s, which is newer than this Holdfast; upgrade Holdfast, or restore the backup from before the upgrade"
              .formatted(version));
    }
  }

  private final Flyway flyway;

  Schema(DataSource server) {
    // Whoever holds the lock is migrating, and is worth waiting for however long that takes.
    flyway =
        Flyway.configure()
            .dataSource(server)
            .ignoreMigrationPatterns("*:pending")
            .lockRetryCount(-1)
            .load();
  }

  /**
   * Changes nothing.
   *
   * @throws TooNew if this release must not touch the database
   */
  public State state() {
    try {
      MigrationInfoService info = flyway.info();
      String version = info.current() == null ? "0" : info.current().getVersion().getVersion();
      var future = List.of(MigrationState.FUTURE_SUCCESS, MigrationState.FUTURE_FAILED);
      if (Stream.of(info.applied()).map(MigrationInfo::getState).anyMatch(future::contains)) {
        throw new TooNew(version);
      }
      flyway.validate();
      return new State(version, info.pending().length);
    } catch (FlywayException e) {
      throw classify(e);
    }
  }

  /** Returns how many migrations this call applied. */
  int migrate() {
    try {
      return flyway.migrate().migrationsExecuted;
    } catch (FlywayException e) {
      // A newer schema deserves its own words.
      var _ = state();
      throw classify(e);
    }
  }

  /** The classes are those of a lost connection, and of a server that is stopping or full. */
  private static RuntimeException classify(FlywayException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SQLException sql
          && String.valueOf(sql.getSQLState()).matches("(08|57|53).*")) {
        return new Outage("the database cannot be reached", sql);
      }
    }
    // Flyway quotes the URL, whose query may hold a password.
    String words = String.valueOf(failure.getMessage()).replaceAll("jdbc:\\S+", "[url]");
    return new IllegalStateException(
        "the database schema does not fit this version of Holdfast: "
            + words.replaceAll("-{4,}", "").replaceAll("\\s+", " "));
  }
}
