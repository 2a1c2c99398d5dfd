package dev.holdfast.ops.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.db.BulkSessions;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.testchain.Postgres;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class ProviderUsageTest {
  private static final String ROOTS =
      "INSERT INTO content (cid, size, car_length) SELECT n, n * 10000, n * 10000 + 100 FROM generate_series(1, 9) n";

  private final Database database =
      new Database(DatabaseSettings.of(Postgres.shared().newDatabase()));
  private final ProviderUsage usage = new ProviderUsage(database.jdbi());

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void whatWasStoredBeforeThereWereTotalsIsCounted() {
    BulkSessions.migrateTo(database, 12);
    run(ROOTS);
    run("INSERT INTO archive_copy SELECT id, 'a', now() FROM content WHERE id IN (1, 9)");
    run("UPDATE content SET services = '{a,b}' WHERE id IN (2, 3)");

    database.migrate();

    assertThat(usage.of("archive", "a")).isEqualTo(new ProviderUsage.Held(2, 100_200, 140_100));
    assertThat(usage.of("service", "b")).isEqualTo(new ProviderUsage.Held(2, 50_000, 50_000));
    assertThat(usage.of("archive", "b")).isEqualTo(new ProviderUsage.Held(0, 0, 0));
  }

  @Test
  void theTotalsEqualACountAfterAnyChanges() {
    database.migrate();
    run(ROOTS);
    var random = new Random(13);
    List<String> changes =
        List.of(
            "INSERT INTO archive_copy VALUES (%d, 'a', now(), %d) ON CONFLICT (content_id, archive) DO UPDATE SET length = excluded.length",
            "INSERT INTO archive_copy VALUES (%d, 'b', now(), %d) ON CONFLICT DO NOTHING",
            "DELETE FROM archive_copy WHERE content_id = %d",
            "UPDATE content SET size = %2$d WHERE id = %1$d",
            "UPDATE content SET size = NULL WHERE id = %d",
            "UPDATE content SET services = '{a}' WHERE id = %d",
            "UPDATE content SET services = '{a,b}', size = %2$d WHERE id = %1$d",
            "UPDATE content SET services = '{}' WHERE id = %d");

    for (int step = 0; step < 200; step++) {
      run(
          changes
              .get(random.nextInt(changes.size()))
              .formatted(random.nextInt(1, 10), random.nextInt(100_000)));
      if (random.nextInt(10) == 0) {
        var _ = usage.fold();
      }
      assertThat(usage.of("archive", "a"))
          .isEqualTo(
              held(
                  "count(*), sum(length), sum(greatest(length, 50000)) FROM archive_copy WHERE archive = 'a'"));
      assertThat(usage.of("service", "a"))
          .isEqualTo(held("count(*), sum(size), sum(size) FROM content WHERE 'a' = ANY(services)"));
    }

    var _ = usage.fold();
    assertThat(held("count(*), 0, 0 FROM provider_usage").objects()).isEqualTo(4);
  }

  private ProviderUsage.Held held(String query) {
    return database
        .jdbi()
        .withHandle(
            db ->
                db.select("SELECT " + query)
                    .map(
                        (row, _) ->
                            new ProviderUsage.Held(row.getLong(1), row.getLong(2), row.getLong(3)))
                    .one());
  }

  private void run(String sql) {
    database.jdbi().useHandle(db -> db.execute(sql));
  }
}
