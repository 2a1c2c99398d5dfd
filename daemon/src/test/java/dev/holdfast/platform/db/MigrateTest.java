package dev.holdfast.platform.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Ports;
import dev.holdfast.testchain.Stack;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("stack")
class MigrateTest {
  private final Stack stack = Stack.sharedParts();
  private final String url = stack.postgres().newDatabase();

  /** Each has connections of its own, which is all that the server sees of a host. */
  @Test
  void severalHostsAtOnceApplyEachMigrationOnce() throws InterruptedException {
    int hosts = 4;
    var together = new CyclicBarrier(hosts);
    try (var database = new Database(DatabaseSettings.of(url));
        var threads = Executors.newVirtualThreadPerTaskExecutor()) {
      int pending = database.schema().state().pending();
      Callable<Integer> host =
          () -> {
            try (var own = new Database(DatabaseSettings.of(url))) {
              together.await();
              return own.migrate();
            }
          };

      List<Future<Integer>> runs =
          threads.invokeAll(Stream.generate(() -> host).limit(hosts).toList());

      assertThat(runs).allSatisfy(run -> assertThat(run.get()).isNotNegative());
      assertThat(runs.stream().mapToInt(Future::resultNow).sum()).isEqualTo(pending).isPositive();
      assertThat(database.schema().state().pending()).isZero();
    }
  }

  @Test
  void theCommandMigratesAndADaemonRefusesASchemaNewerThanItself() {
    Daemon daemon = stack.newDaemon();
    daemon.config().database(url);
    daemon.writeConfig();
    var migrated = Cli.of(daemon).run("migrate", "--json").orFail().json();
    assertThat(migrated.get("applied").asInt()).isPositive();

    Jdbi.create(url)
        .useHandle(
            db ->
                db.execute(
                    """
                    INSERT INTO flyway_schema_history
                    VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', 1, 'postgres', now(), 1, true)
                    """));
    Cli.Run run = Cli.of(daemon).run("run");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("version 999, which is newer than this Holdfast");
  }

  @Test
  void aServerThatIsDownIsAnOutageAndNoMisfit(@TempDir Path ports) {
    String nowhere = "jdbc:postgresql://127.0.0.1:" + Ports.assign(ports, "none") + "/holdfast";
    try (var database = new Database(DatabaseSettings.of(nowhere))) {
      assertThatThrownBy(database::migrate).isInstanceOf(Outage.class);
      assertThatThrownBy(database.schema()::state).isInstanceOf(Outage.class);
    }
  }
}
