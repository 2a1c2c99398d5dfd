package dev.holdfast.app.daemon;

import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.http.GracefulShutdown;
import dev.holdfast.platform.http.HttpServer;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.runtime.Service;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jdbi.v3.core.ConnectionException;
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
    settings.reporting().log().apply();
    Core core = Core.open(settings, clock, lifecycle);
    List<HttpServer> listeners = wire(core);
    listeners.forEach(lifecycle::start);
    awaitDatabase(core.database());
    lifecycle.start(core.leadership());
    lifecycle.start(core.listener());
    core.background().forEach(lifecycle::start);
    lifecycle.start(core.schedule());
    lifecycle.own(new GracefulShutdown(listeners, settings.api().drain()));
    LOG.info(
        "The API is on port {} and the gateway is {}",
        settings.api().listen().getPort(),
        settings.gateway().publicUrl());
  }

  /** Returns the listeners. Nothing is started. */
  static List<HttpServer> wire(Core core) {
    var http = new HttpWiring(core);
    LedgerWiring.wire(core, http.screen());
    Capability.ALL.forEach(capability -> capability.wiring().accept(core));
    KeeperWiring.wire(core, core.capacity());
    return http.listeners();
  }

  private void awaitDatabase(Database database) {
    for (int tries = 0; ; tries++) {
      try {
        Resources.prepare(settings, database);
        return;
      } catch (Outage | ConnectionException e) {
        if (tries % 30 == 0) {
          LOG.warn("Waiting, because {}", e.getMessage());
        }
        Pause.of(Duration.ofSeconds(1));
      }
    }
  }

  @Override
  public void close() {
    lifecycle.close();
  }
}
