package dev.holdfast.simulation;

import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.testchain.Postgres;
import java.time.Clock;
import org.jdbi.v3.core.ConnectionFactory;
import org.jdbi.v3.core.Jdbi;

/** A real database whose {@code now()} is the simulation's, since leases and due times go by it. */
final class SimulatedDatabase implements AutoCloseable {
  private final Database database;
  private long shownMillis;

  SimulatedDatabase() {
    String url = Postgres.shared().newDatabase();
    Jdbi.create(url)
        .useHandle(
            db -> {
              db.execute("CREATE SCHEMA simulated");
              db.execute("CREATE SEQUENCE simulated.millis");
              db.execute(
                  """
                  CREATE FUNCTION simulated.now() RETURNS timestamptz LANGUAGE sql STABLE
                  RETURN to_timestamp(pg_sequence_last_value('simulated.millis') / 1000.0)
                  """);
              db.execute("SELECT setval('simulated.millis', 1)");
              String alter =
                  "ALTER DATABASE "
                      + db.select("SELECT current_database()").mapTo(String.class).one();
              db.execute(alter + " SET search_path = public, simulated, pg_catalog");
              // Rows then come in an index's order, and not in one that a vacuum could change.
              db.execute(alter + " SET enable_seqscan = off");
              db.execute(alter + " SET enable_bitmapscan = off");
            });
    database = new Database(DatabaseSettings.of(url));
    database.migrate();
  }

  /** Empties the database, and returns connections that see this clock's time. */
  ConnectionFactory reset(Clock clock) {
    database
        .jdbi()
        .useHandle(
            db ->
                db.execute(
                    """
                    TRUNCATE chain, chain_event, chain_change, chain_backlog, content, keeper_task
                    RESTART IDENTITY CASCADE
                    """));
    return () -> {
      show(clock.millis());
      return database.pool().getConnection();
    };
  }

  private synchronized void show(long millis) {
    if (millis != shownMillis) {
      database.jdbi().useHandle(db -> db.execute("SELECT setval('simulated.millis', ?)", millis));
      shownMillis = millis;
    }
  }

  @Override
  public void close() {
    database.close();
  }
}
