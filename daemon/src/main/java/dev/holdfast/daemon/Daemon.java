package dev.holdfast.daemon;

import dev.holdfast.archive.Archives;
import dev.holdfast.chain.Chain;
import dev.holdfast.chain.Decisions;
import dev.holdfast.chain.EventStore;
import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.content.Bookkeeper;
import dev.holdfast.content.Catalog;
import dev.holdfast.content.ContentRoutes;
import dev.holdfast.content.Payments;
import dev.holdfast.db.Channel;
import dev.holdfast.db.Database;
import dev.holdfast.db.Leadership;
import dev.holdfast.db.Listener;
import dev.holdfast.gateway.Access;
import dev.holdfast.gateway.Gateway;
import dev.holdfast.http.ApiServer;
import dev.holdfast.http.Routes;
import dev.holdfast.ipfs.Nodes;
import dev.holdfast.ipfs.Replicas;
import dev.holdfast.keeper.Keeper;
import dev.holdfast.quote.PriceList;
import dev.holdfast.quote.QuoteRoutes;
import dev.holdfast.quote.SizeEstimator;
import dev.holdfast.runtime.Lifecycle;
import dev.holdfast.runtime.Loop;
import dev.holdfast.runtime.Outage;
import dev.holdfast.runtime.Pause;
import dev.holdfast.runtime.Service;
import dev.holdfast.runtime.Step;
import dev.holdfast.schedule.Schedule;
import dev.holdfast.status.Monitor;
import dev.holdfast.status.StatusRoutes;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Builds the parts, starts them in order and stops them in reverse. */
public final class Daemon implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  private final Settings settings;
  private final Clock clock;
  private final Lifecycle lifecycle = new Lifecycle();

  public Daemon(Settings settings, Clock clock) {
    this.settings = settings;
    this.clock = clock;
  }

  /** Returns once everything runs. While the database is down it waits, answering "not ready". */
  @Override
  public void start() {
    Database database = Storage.database(settings, lifecycle);
    Jdbi jdbi = database.jdbi();
    Archives archives = Storage.archives(settings, lifecycle);
    var nodes = new Nodes(settings.ipfs());
    Replicas replicas = Replicas.of(settings.ipfs(), nodes);
    var monitor =
        new Monitor(jdbi, settings.chainNames(), nodes, replicas, archives, clock.instant());
    var access = new Access(jdbi, clock);

    lifecycle.start(new ApiServer(settings.api(), routes(jdbi, nodes, monitor)));
    lifecycle.start(new Gateway(settings.gateway(), settings.ipfs(), access, clock));
    awaitDatabase(database);

    var listener = new Listener(database);
    var schedule = new Schedule(database);
    listener.on(Channel.ACCESS, access::forget);
    keepBooks(jdbi, listener, schedule);
    keepContent(jdbi, nodes, replicas, archives, listener);
    followChains(database, listener);
    lifecycle.start(listener);
    lifecycle.start(schedule);
    lifecycle.start(monitor);
    LOG.info(
        "The API is on port {} and the gateway is {}",
        settings.api().getPort(),
        settings.gateway().publicUrl());
  }

  private List<Routes> routes(Jdbi jdbi, Nodes nodes, Monitor monitor) {
    var catalog = new Catalog(jdbi, clock);
    var prices = new PriceList(settings.chains());
    return List.of(
        new ContentRoutes(
            catalog,
            new Payments(jdbi),
            wallet -> wallet.startsWith("0x") ? EvmAddress.parse(wallet) : wallet),
        new QuoteRoutes(
            prices,
            new SizeEstimator(nodes, catalog, clock),
            settings.policy(),
            settings.gateway().publicUrl()),
        new StatusRoutes(monitor));
  }

  private void awaitDatabase(Database database) {
    for (int tries = 0; ; tries++) {
      try {
        Storage.prepare(settings, database);
        return;
      } catch (Outage e) {
        if (tries % 30 == 0) {
          LOG.warn("Waiting, because {}", e.getMessage());
        }
        Pause.of(Duration.ofSeconds(1));
      }
    }
  }

  private void keepBooks(Jdbi jdbi, Listener listener, Schedule schedule) {
    var bookkeeper = new Bookkeeper(jdbi, settings.policy(), clock);
    listener.on(
        Channel.LEDGER,
        lifecycle.start(new Loop("bookkeeper", Duration.ofMillis(500), bookkeeper))::wake);
    schedule.every(settings.auditInterval(), "requeue", bookkeeper::requeue);
  }

  private void keepContent(
      Jdbi jdbi, Nodes nodes, Replicas replicas, Archives archives, Listener listener) {
    var events = new EventStore(jdbi);
    var keeper =
        new Keeper(
            jdbi,
            nodes,
            replicas,
            archives,
            time -> events.allReadThrough(settings.chainNames(), time),
            settings.policy(),
            settings.keeper(),
            clock);
    listener.on(Channel.KEEPER, lifecycle.start(keeper)::wake);
  }

  private void followChains(Database database, Listener listener) {
    var leadership = new Leadership(database);
    Jdbi jdbi = database.jdbi();
    for (Chain chain : settings.chains()) {
      Loop follower =
          lead(
              leadership,
              "follower of " + chain.name(),
              chain,
              chain.follower(new EventStore(jdbi)));
      chain.doorbell(follower::wake).ifPresent(lifecycle::start);
      chain
          .settler(jdbi, new Decisions(jdbi))
          .ifPresentOrElse(
              settler ->
                  listener.on(
                      Channel.SETTLEMENT,
                      lead(leadership, "sender of " + chain.name(), chain, settler)::wake),
              () ->
                  LOG.warn(
                      "No key is configured for {}, so this daemon accepts and refunds nothing there",
                      chain.name()));
    }
    lifecycle.start(leadership);
  }

  private Loop lead(Leadership leadership, String role, Chain chain, Step step) {
    return lifecycle.start(
        new Loop(role, chain.pollInterval(), leadership.whileLeading(role, step)));
  }

  @Override
  public void close() {
    lifecycle.close();
  }
}
