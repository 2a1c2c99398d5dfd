package dev.holdfast.platform.systemd;

import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.runtime.Service;
import dev.holdfast.platform.text.Printable;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The daemon as a unit of {@code Type=notify}. */
public final class Notifier implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(Notifier.class);
  private static final Duration WHILE_STARTING = Duration.ofMillis(250);
  private static final Duration LONGEST_INTERVAL = Duration.ofSeconds(5);

  private final Service daemon;
  private final NotifySocket socket;
  private final Listeners listeners;
  private final boolean watched;
  private final Loop loop;
  private volatile boolean started;
  private volatile boolean announced;
  private boolean stopping;
  private String status = "";

  private Notifier(
      Service daemon, NotifySocket socket, Listeners listeners, Optional<Duration> watchdog) {
    this.daemon = daemon;
    this.socket = socket;
    this.listeners = listeners;
    this.watched = watchdog.isPresent();
    Duration interval =
        watchdog
            .map(limit -> limit.dividedBy(4))
            .filter(quarter -> quarter.compareTo(LONGEST_INTERVAL) < 0)
            .orElse(LONGEST_INTERVAL);
    this.loop = new Loop("notifier of systemd", interval, this::step);
  }

  /** The daemon itself, unless the environment names a service manager that wants to be told. */
  public static Service around(
      Service daemon,
      Map<String, String> environment,
      InetSocketAddress api,
      InetSocketAddress gateway) {
    String socket = environment.getOrDefault("NOTIFY_SOCKET", "");
    return socket.isEmpty()
        ? daemon
        : new Notifier(
            daemon, new NotifySocket(socket), new Listeners(api, gateway), watchdog(environment));
  }

  /** The variables are inherited, so they may be meant for a parent. */
  private static Optional<Duration> watchdog(Map<String, String> environment) {
    String self = Long.toString(ProcessHandle.current().pid());
    return Optional.ofNullable(environment.get("WATCHDOG_USEC"))
        .filter(micros -> micros.matches("[1-9]\\d{0,14}"))
        .filter(_ -> environment.getOrDefault("WATCHDOG_PID", self).equals(self))
        .map(micros -> Duration.ofNanos(Long.parseLong(micros) * 1000));
  }

  @Override
  public void start() {
    loop.start();
    daemon.start();
    started = true;
  }

  private boolean step() {
    // Until the start has succeeded, whoever answers on the port may be another process.
    boolean ours = started;
    report(listeners.ask(), ours);
    if (!announced) {
      Pause.of(WHILE_STARTING);
    }
    return !announced;
  }

  private synchronized void report(Optional<Listeners.Answer> answer, boolean ours) {
    if (stopping) {
      return;
    }
    boolean ready = ours && answer.filter(Listeners.Answer::ready).isPresent();
    String now =
        answer
            .filter(it -> ours || !it.ready())
            .map(Listeners.Answer::status)
            .orElse(ours ? "Not answering" : "Starting");
    if (!now.equals(status)) {
      socket.send("STATUS=" + Printable.of(now, 300));
      status = now;
    }
    if (ready && !announced) {
      socket.send("READY=1");
      announced = true;
    }
    if (watched && answer.isPresent()) {
      socket.send("WATCHDOG=1");
    }
  }

  private synchronized void reportStopping() {
    stopping = true;
    try {
      socket.send("STOPPING=1\nSTATUS=Stopping");
    } catch (Outage e) {
      LOG.warn("Stopping unannounced: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    reportStopping();
    loop.close();
    daemon.close();
  }
}
