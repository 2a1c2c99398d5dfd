package dev.holdfast.testchain;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A PostgreSQL server that trusts loopback connections. It is the embedded one unless {@code
 * HOLDFAST_TEST_POSTGRES=testcontainers} is set.
 */
public final class Postgres implements Part {
  private static final String DUPLICATE_DATABASE = "42P04";
  private static @Nullable Postgres shared;

  private final int port;
  private final Part server;

  public Postgres(Path directory) {
    port = Ports.assign(directory, "postgres");
    server =
        "testcontainers".equals(System.getenv("HOLDFAST_TEST_POSTGRES"))
            ? new PostgresContainer(port, url("postgres"))
            : new PostgresProcess(directory, port, url("postgres"));
  }

  /** One running server for all the tests of this JVM. Take a {@link #newDatabase()} from it. */
  public static synchronized Postgres shared() {
    if (shared == null) {
      Path directory = Directories.scratch("postgres");
      var postgres = new Postgres(directory);
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    postgres.stop();
                    Directories.deleteState(directory);
                  }));
      shared = postgres;
    }
    shared.start();
    return shared;
  }

  /** Has commits wait for the disk, as in production. The tests do without. */
  public void flushCommits() {
    try {
      execute("ALTER SYSTEM SET fsync = on");
      execute("SELECT pg_reload_conf()");
    } catch (SQLException e) {
      throw new IllegalStateException("Cannot turn fsync on", e);
    }
  }

  /** Creates an empty database and returns its JDBC URL, which includes the user. */
  public String newDatabase() {
    return database("test_" + UUID.randomUUID().toString().replace("-", ""));
  }

  /** The JDBC URL of the database of this name, which is created if it does not exist. */
  public String database(String name) {
    try {
      execute("CREATE DATABASE \"" + name + "\"");
    } catch (SQLException e) {
      if (!DUPLICATE_DATABASE.equals(e.getSQLState())) {
        throw new IllegalStateException("Cannot create the database " + name, e);
      }
    }
    return url(name);
  }

  String url(String database) {
    return "jdbc:postgresql://%s:%d/%s?user=postgres".formatted(Ports.HOST, port, database);
  }

  @Override
  public void start() {
    server.start();
  }

  @Override
  public void stop() {
    server.stop();
  }

  @Override
  public void kill() {
    server.kill();
  }

  static boolean accepts(String url) {
    try (var connection = DriverManager.getConnection(url)) {
      return connection.isValid(5);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private void execute(String sql) throws SQLException {
    try (var connection = DriverManager.getConnection(url("postgres"));
        var statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
