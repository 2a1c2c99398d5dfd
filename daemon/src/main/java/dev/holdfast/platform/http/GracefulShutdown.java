package dev.holdfast.platform.http;

import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.runtime.Pause;
import java.time.Duration;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closing it lets the listeners finish their work. Readiness goes off first, so that a load
 * balancer looks elsewhere; then new requests are refused, and those under way get time to end.
 */
public final class GracefulShutdown implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GracefulShutdown.class);
  private static final Duration TICK = Duration.ofMillis(50);

  public record Times(Duration delay, Duration timeout) {
    public static Times read(Section section) {
      var any = Values.durationOfAtLeast(Duration.ZERO);
      return new Times(
          section.optional("drain_delay", any).orElse(Duration.ZERO),
          section.optional("drain_timeout", any).orElse(Duration.ofSeconds(60)));
    }
  }

  private final List<InFlight> listeners;
  private final Times times;

  public GracefulShutdown(List<HttpServer> servers, Times times) {
    this.listeners = servers.stream().map(HttpServer::inFlight).toList();
    this.times = times;
  }

  @Override
  public void close() {
    listeners.forEach(listener -> listener.enter(InFlight.Phase.NOT_READY));
    LOG.info("Stopping, with {} requests under way", unfinished());
    Pause.of(times.delay());
    listeners.forEach(listener -> listener.enter(InFlight.Phase.REFUSING));
    for (long ticks = times.timeout().dividedBy(TICK); unfinished() > 0; ticks--) {
      if (ticks == 0) {
        LOG.warn("{} requests are cut off by api.drain_timeout", unfinished());
        return;
      }
      Pause.of(TICK);
    }
  }

  private long unfinished() {
    return listeners.stream().mapToLong(InFlight::count).sum();
  }
}
