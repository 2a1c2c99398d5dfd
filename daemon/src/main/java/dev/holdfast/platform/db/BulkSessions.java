package dev.holdfast.platform.db;

import dev.holdfast.platform.runtime.Outage;
import java.sql.Connection;
import java.sql.SQLException;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** What backing up and restoring need beyond the pool, whose time limits they would run into. */
public final class BulkSessions {
  private BulkSessions() {}

  /** A session that may take as long as it needs. Closing the handle ends it. */
  public static Handle open(Database database) {
    Handle db =
        Jdbi.open(
            () -> {
              try {
                Connection session = database.session();
                session.setNetworkTimeout(Runnable::run, 0);
                return session;
              } catch (SQLException e) {
                throw new Outage("the database cannot be reached", e);
              }
            });
    db.execute("SET application_name = 'holdfast backup'; SET timezone = 'UTC'");
    return db;
  }

  public static void migrateTo(Database database, int version) {
    try {
      Flyway.configure()
          .dataSource(database.pool())
          .target(Integer.toString(version))
          .load()
          .migrate();
    } catch (FlywayException e) {
      throw new IllegalStateException(
          "this version cannot make schema %d; is the backup from a newer one? %s"
              .formatted(version, e.getMessage()),
          e);
    }
  }
}
