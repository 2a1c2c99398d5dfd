package dev.holdfast.testchain;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("stack")
class PostgresTest {
  @Test
  void keepsCommitsThroughAKillWhoseLockFileNamesALiveProcess(@TempDir Path directory)
      throws Exception {
    int port = Ports.assign(directory, "postgres");
    String url = "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=postgres";
    var bystander = ChildProcess.start("sleep", Command.of("sleep", 60), directory.resolve("log"));
    try (var postgres = new PostgresProcess(directory, port, url)) {
      postgres.start();
      createTable(url);

      postgres.kill();
      Path lock = directory.resolve("data/postmaster.pid");
      var lines = new ArrayList<>(Files.readAllLines(lock));
      lines.set(0, Long.toString(bystander.pid()));
      Files.write(lock, lines);
      postgres.start();

      assertThat(hasTable(url)).isTrue();
    } finally {
      bystander.kill();
    }
  }

  @Test
  void everyNewDatabaseIsEmpty() throws SQLException {
    createTable(Postgres.shared().newDatabase());

    assertThat(hasTable(Postgres.shared().newDatabase())).isFalse();
  }

  private static void createTable(String url) throws SQLException {
    try (var connection = DriverManager.getConnection(url);
        var statement = connection.createStatement()) {
      statement.execute("CREATE TABLE kept (id int)");
    }
  }

  private static boolean hasTable(String url) throws SQLException {
    try (var connection = DriverManager.getConnection(url);
        var tables = connection.getMetaData().getTables(null, null, "kept", null)) {
      return tables.next();
    }
  }
}
