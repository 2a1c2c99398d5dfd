package dev.holdfast.ops.status;

import dev.holdfast.platform.runtime.Health;
import dev.holdfast.storage.ipfs.FallbackGateway;
import dev.holdfast.storage.keeper.Stores;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;

/** Each outside provider's health as this daemon has seen it, and what it holds and costs. */
final class Providers {
  private final Stores stores;
  private final ProviderUsage usage;

  Providers(Jdbi jdbi, Stores stores) {
    this.stores = stores;
    this.usage = new ProviderUsage(jdbi);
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
    ProviderUsage.Held held = usage.of(kind, name);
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
