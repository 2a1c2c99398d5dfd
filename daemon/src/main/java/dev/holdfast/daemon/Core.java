package dev.holdfast.daemon;

import dev.holdfast.archive.Archives;
import dev.holdfast.content.Catalog;
import dev.holdfast.db.Database;
import dev.holdfast.db.Leadership;
import dev.holdfast.db.Listener;
import dev.holdfast.http.Routes;
import dev.holdfast.ipfs.Nodes;
import dev.holdfast.ipfs.Replicas;
import dev.holdfast.keeper.Stores;
import dev.holdfast.metrics.WatchedStep;
import dev.holdfast.quote.PriceList;
import dev.holdfast.runtime.Lifecycle;
import dev.holdfast.runtime.Loop;
import dev.holdfast.runtime.Service;
import dev.holdfast.runtime.Step;
import dev.holdfast.schedule.Schedule;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/**
 * What every capability is wired from, and where it puts what it adds.
 *
 * @param routes served on the API's origin
 * @param sharedRoutes served on the gateway's origin as well
 * @param background started in order, once the schema is up to date
 */
record Core(
    Settings settings,
    Clock clock,
    Database database,
    Nodes nodes,
    Replicas replicas,
    Archives archives,
    Catalog catalog,
    PriceList prices,
    Listener listener,
    Schedule schedule,
    Leadership leadership,
    PrometheusMeterRegistry meters,
    List<Routes> routes,
    List<Routes> sharedRoutes,
    List<Service> background) {

  static Core open(Settings settings, Clock clock, Lifecycle lifecycle) {
    Database database = Storage.database(settings, /* mayBorrow= */ false, lifecycle);
    var nodes = new Nodes(settings.ipfs());
    return new Core(
        settings,
        clock,
        database,
        nodes,
        Replicas.of(settings.ipfs(), nodes),
        Storage.archives(settings, lifecycle),
        new Catalog(database.jdbi(), clock),
        new PriceList(settings.chains()),
        new Listener(database),
        new Schedule(database),
        new Leadership(database),
        new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  Jdbi jdbi() {
    return database.jdbi();
  }

  Stores stores() {
    return new Stores(nodes, replicas, archives);
  }

  /** Adds a loop to the background. */
  Loop loop(String name, Duration interval, Step step) {
    var loop = new Loop(name, interval, new WatchedStep(meters, name, step));
    background.add(loop);
    return loop;
  }

  /** Adds a loop that works in only one of the daemons that share the database. */
  Loop leaderLoop(String role, Duration interval, Step step) {
    return loop(role, interval, leadership.whileLeading(role, step));
  }
}
