package dev.holdfast.app.daemon;

import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.bookkeeper.ExpiryWarnings;
import dev.holdfast.ledger.eventlog.EventLog;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ops.metrics.GasGauge;
import dev.holdfast.ops.metrics.Meters;
import dev.holdfast.ops.metrics.MetricsRoutes;
import dev.holdfast.ops.metrics.MetricsSettings;
import dev.holdfast.ops.metrics.Sampler;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.serve.eventstream.EventRoutes;
import dev.holdfast.serve.eventstream.EventSettings;
import dev.holdfast.serve.eventstream.Feed;
import dev.holdfast.serve.webhook.Courier;
import dev.holdfast.serve.webhook.Webhook;
import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.util.List;

/** Metrics, the stream of events, and webhooks. */
final class ReportingWiring {
  private static final Duration HEARTBEAT = Duration.ofSeconds(5);

  private ReportingWiring() {}

  static void wire(Core core) {
    ReportingSettings settings = core.settings().reporting();
    wireMetrics(core, settings.metrics());
    wireEvents(core, settings.events());
    for (Webhook webhook : settings.webhooks()) {
      var courier = new Courier(core.jdbi(), webhook, core.meters(), core.clock());
      core.listener()
          .on(
              Channel.EVENTS,
              core.loop("webhook " + webhook, Duration.ofSeconds(1), courier)::wake);
      core.loop(
          "backlog of webhook " + webhook, settings.metrics().interval(), Step.of(courier::sample));
    }
  }

  private static void wireMetrics(Core core, MetricsSettings settings) {
    var meters = core.meters();
    List<PaymentSource> chains = core.settings().chains();
    Meters.startAtZero(meters);
    Meters.process(meters, core.database().pool());
    core.stores()
        .archives()
        .all()
        .forEach(it -> Meters.provider(meters, "archive", it.name(), it.health()));
    core.stores()
        .replicas()
        .services()
        .forEach(it -> Meters.provider(meters, "service", it.name(), it.health()));
    for (PaymentSource chain : chains) {
      Meters.digestMismatches(meters, chain.name(), chain::digestMismatches);
      chain
          .gas()
          .map(
              balance ->
                  new GasGauge(meters, chain.name(), balance, () -> needsNoGas(core, chain.name())))
          .ifPresent(
              gas -> core.loop("gas on " + chain.name(), settings.interval().multipliedBy(4), gas));
    }
    core.loop(
        "metrics", settings.interval(), new Sampler(core.jdbi(), chains, meters, core.clock()));
    core.routes().add(new MetricsRoutes(settings.allow(), meters::scrape));
  }

  private static boolean needsNoGas(Core core, String source) {
    return new Journal(core.jdbi()).state(source).isRetired()
        && core.settings().certificates().chain(source).isEmpty();
  }

  private static void wireEvents(Core core, EventSettings settings) {
    var feed = new Feed(core.jdbi());
    var routes = new EventRoutes(feed, settings);
    core.routes().add(routes);
    core.background().add(routes);
    core.listener().on(Channel.EVENTS, feed::wake);
    core.loop("heartbeat of streams", HEARTBEAT, Step.of(feed::wake));
    Gauge.builder("holdfast.event.streams", routes::streams).register(core.meters());
    core.loop(
        "expiry warnings",
        Duration.ofSeconds(1),
        new ExpiryWarnings(core.jdbi(), settings.expiringLead(), core.clock()));
    core.leaderLoop(
        "pruner of events",
        Duration.ofMinutes(10),
        () -> core.jdbi().withHandle(db -> EventLog.prune(db, settings.retention())));
  }
}
