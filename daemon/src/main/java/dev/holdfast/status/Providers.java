package dev.holdfast.status;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.holdfast.ipfs.FallbackGateway;
import dev.holdfast.keeper.Stores;
import dev.holdfast.runtime.Health;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Each outside provider's health as this daemon has seen it, and what it holds and costs. */
final class Providers {
  /** Storj bills a smaller object as this much. */
  private static final long SMALLEST_BILLED = 50_000;

  private record Usage(long objects, long bytes, long billedBytes) {
    static final Usage NONE = new Usage(0, 0, 0);
  }

  private final Stores stores;
  private final LoadingCache<Boolean, Map<String, Usage>> usage;

  Providers(Jdbi jdbi, Stores stores) {
    this.stores = stores;
    // Adding up every copy is too much work to do for each request, and the more so the more there
    // are.
    this.usage =
        Caffeine.newBuilder()
            .expireAfter(Expiry.writing((Boolean _, Map<String, Usage> held) -> freshFor(held)))
            .build(_ -> jdbi.withHandle(Providers::addUp));
  }

  /** Five seconds for a few copies, and ten minutes for a million. */
  private static Duration freshFor(Map<String, Usage> held) {
    long copies = held.values().stream().mapToLong(Usage::objects).sum();
    return Duration.ofMillis(Math.clamp(copies, 5_000, 600_000));
  }

  private static Map<String, Usage> addUp(Handle db) {
    return db.select(
            """
            SELECT 'archive ' || archive, count(*), sum(car_length), sum(greatest(car_length, ?))
            FROM archive_copy JOIN content ON id = content_id GROUP BY archive
            UNION ALL SELECT 'service ' || service, count(*), sum(size), sum(size)
            FROM content, unnest(services) service WHERE services <> '{}' GROUP BY service
            """,
            SMALLEST_BILLED)
        .map(
            (row, _) ->
                Map.entry(
                    row.getString(1), new Usage(row.getLong(2), row.getLong(3), row.getLong(4))))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  List<Status.Provider> all() {
    var all = new ArrayList<Status.Provider>();
    stores
        .archives()
        .all()
        .forEach(
            archive ->
                all.add(
                    provider(
                        "archive", archive.name(), archive.health(), archive.pricePerTbMonth())));
    stores
        .replicas()
        .services()
        .forEach(
            service ->
                all.add(
                    provider(
                        "service", service.name(), service.health(), service.pricePerTbMonth())));
    List<FallbackGateway> gateways = stores.nodes().fallbacks();
    for (int i = 0; i < gateways.size(); i++) {
      all.add(
          provider("gateway", "fallback-" + (i + 1), gateways.get(i).health(), Optional.empty()));
    }
    return all;
  }

  private Status.Provider provider(
      String kind, String name, Health health, Optional<BigDecimal> price) {
    Health.Reading reading = health.reading();
    Usage held = usage.get(true).getOrDefault(kind + " " + name, Usage.NONE);
    return new Status.Provider(
        name,
        kind,
        !reading.failing(),
        Math.round(reading.latency().toNanos() / 1e4) / 100.0,
        reading.calls(),
        reading.errors(),
        held.objects(),
        held.bytes(),
        price
            .map(
                perTb ->
                    perTb
                        .multiply(BigDecimal.valueOf(held.billedBytes(), 12))
                        .stripTrailingZeros()
                        .toPlainString())
            .orElse(null));
  }
}
