package dev.holdfast.app.daemon;

import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.quote.Quotes;
import dev.holdfast.serve.quote.QuoteRoutes;
import dev.holdfast.serve.quote.SizeEstimator;
import dev.holdfast.storage.archive.ArchiveSettings;
import dev.holdfast.storage.capacity.Capacity;
import dev.holdfast.storage.capacity.Spaces;
import dev.holdfast.storage.keeper.Stores;
import io.micrometer.core.instrument.Gauge;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;

/** Quotes, and the measure of free space that they warn by. */
final class QuoteWiring {
  private QuoteWiring() {}

  static Capacity capacity(Settings settings, Jdbi jdbi, Stores stores) {
    return new Capacity(
        new Spaces(
            settings.keeper().capacity(),
            jdbi,
            stores.nodes(),
            stores.replicas(),
            settings.dataDir(),
            archiveDirs(settings)));
  }

  static void wire(Core core) {
    Settings settings = core.settings();
    Capacity capacity = core.capacity();
    var journal = new Journal(core.jdbi());
    core.loop("retired sources", Duration.ofSeconds(1), () -> core.prices().noteRetired(journal));
    core.loop("capacity", Duration.ofSeconds(5), capacity);
    Gauge.builder("holdfast.capacity.used.ratio", capacity::usedRatio).register(core.meters());
    core.routes()
        .add(
            new QuoteRoutes(
                core.prices(),
                new Quotes(core.prices(), settings.policy(), capacity::warningFor),
                new SizeEstimator(core.nodes(), core.catalog(), core.clock()),
                settings.policy(),
                settings.gateway().publicUrl()));
  }

  private static List<Path> archiveDirs(Settings settings) {
    return settings.archives().isEmpty()
        ? List.of(settings.dataDir().resolve("archive"))
        : settings.archives().stream()
            .flatMap(
                archive ->
                    archive instanceof ArchiveSettings.Directory local
                        ? Stream.of(local.path())
                        : Stream.empty())
            .toList();
  }
}
