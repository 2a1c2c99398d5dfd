package dev.holdfast.app.daemon;

import dev.holdfast.ledger.catalog.Catalog;
import dev.holdfast.ledger.quote.PriceList;
import dev.holdfast.ops.metrics.WatchedStep;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.Leadership;
import dev.holdfast.platform.db.Listener;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.platform.runtime.Service;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.platform.schedule.Schedule;
import dev.holdfast.serve.signin.Authenticator;
import dev.holdfast.serve.signin.Tokens;
import dev.holdfast.storage.capacity.Capacity;
import dev.holdfast.storage.ipfs.Nodes;
import dev.holdfast.storage.keeper.Stores;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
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
    Stores stores,
    Capacity capacity,
    Authenticator authenticator,
    Catalog catalog,
    PriceList prices,
    Listener listener,
    Schedule schedule,
    Leadership leadership,
    PrometheusMeterRegistry meters,
    List<Routes> routes,
    List<Routes> sharedRoutes,
    List<Service> background,
    Map<Step, Loop> senders) {

  static Core open(Settings settings, Clock clock, Lifecycle lifecycle) {
    Database database = Resources.database(settings, /* mayBorrow= */ false, lifecycle);
    Stores stores = Resources.stores(settings, lifecycle);
    return new Core(
        settings,
        clock,
        database,
        stores,
        QuoteWiring.capacity(settings, database.jdbi(), stores),
        new Authenticator(new Tokens(database.jdbi(), clock), settings.accounts().w3auth()),
        new Catalog(database.jdbi(), clock),
        new PriceList(settings.chains()),
        new Listener(database),
        new Schedule(database),
        new Leadership(database),
        new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new IdentityHashMap<>());
  }

  Jdbi jdbi() {
    return database.jdbi();
  }

  Nodes nodes() {
    return stores.nodes();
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

  /** A leader's loop for a step that several sources may share. The first of them names it. */
  Loop senderLoop(String role, Duration interval, Step sender) {
    return senders.computeIfAbsent(sender, _ -> leaderLoop(role, interval, sender));
  }
}
