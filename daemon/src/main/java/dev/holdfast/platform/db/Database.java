package dev.holdfast.platform.db;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.holdfast.platform.runtime.Outage;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jdbi.v3.core.Jdbi;
import org.postgresql.ds.PGSimpleDataSource;

/** The connection pool, and single connections for those who hold a session. */
public final class Database implements AutoCloseable {
  private final DatabaseSettings settings;
  private final PGSimpleDataSource server;
  private final HikariDataSource pool;
  private final Jdbi jdbi;

  /** Connects lazily. The settings must hold a URL. */
  public Database(DatabaseSettings settings) {
    this.settings = settings;
    server = server(settings);
    server.setSocketTimeout(120);

    var config = new HikariConfig();
    config.setPoolName("database");
    config.setDataSource(server);
    config.setMaximumPoolSize(settings.poolSize());
    config.setMinimumIdle(2);
    config.setConnectionTimeout(5_000);
    config.setInitializationFailTimeout(-1);
    // A frozen daemon must not keep its row locks from the others. Compiling a query just in time
    // costs more than any of ours takes.
    config.setConnectionInitSql("SET idle_in_transaction_session_timeout = '10s'; SET jit = off");
    pool = new HikariDataSource(config);
    jdbi = Rows.mappingRecords(Jdbi.create(pool));
  }

  private static PGSimpleDataSource server(DatabaseSettings settings) {
    var server = new PGSimpleDataSource();
    server.setUrl(settings.url().orElseThrow().reveal());
    settings.user().ifPresent(server::setUser);
    settings.password().ifPresent(password -> server.setPassword(password.reveal()));
    server.setApplicationName("holdfast");
    server.setTcpKeepAlive(true);
    return server;
  }

  /**
   * Brings the schema up to date, and returns how many migrations that took. Safe from several
   * hosts at once.
   *
   * @throws Outage if the server cannot be reached
   * @throws Schema.TooNew if a later release has been here
   */
  public int migrate() {
    try (Connection _ = session()) {
      return schema().migrate();
    } catch (SQLException e) {
      throw new Outage("the database cannot be reached", e);
    }
  }

  /**
   * Its connections have no time limit, because a migration of a large table is silent for long.
   */
  public Schema schema() {
    return new Schema(server(settings));
  }

  public Jdbi jdbi() {
    return jdbi;
  }

  public DataSource pool() {
    return pool;
  }

  /** A connection outside the pool, for session locks and LISTEN. */
  Connection session() throws SQLException {
    return server.getConnection();
  }

  @Override
  public void close() {
    pool.close();
  }
}
