package dev.holdfast.serve.webhook;

import dev.holdfast.platform.http.RetryAfter;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.serve.webhook.Deliveries.Delivery;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Gatherers;
import okhttp3.OkHttpClient;
import okhttp3.Response;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delivers to one endpoint. Each has a courier of its own, so a dead one holds up no other. */
public final class Courier implements Step {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final int AT_ONCE = 16;
  private static final BackOff RETRY = new BackOff(1_000, 4, 3_600_000);
  private static final Duration REPEAT_WARNING = Duration.ofMinutes(1);

  /** {@code why} names no part of the URL. */
  private record Failure(String why, Duration retryAfter) {}

  private final Webhook webhook;
  private final Deliveries deliveries;
  private final OkHttpClient client;
  private final Clock clock;
  private final Instant createdAt;
  private final Counter delivered;
  private final Counter failed;
  private final Counter abandoned;
  private volatile Deliveries.Backlog backlog = new Deliveries.Backlog(0, 0);
  private Instant quietUntil = Instant.MIN;
  private boolean registered;

  public Courier(Jdbi jdbi, Webhook webhook, MeterRegistry meters, Clock clock) {
    this.webhook = webhook;
    this.deliveries = new Deliveries(jdbi, webhook);
    this.clock = clock;
    this.createdAt = clock.instant();
    this.client =
        new OkHttpClient.Builder()
            .followRedirects(false)
            .readTimeout(Duration.ZERO)
            .writeTimeout(Duration.ZERO)
            .callTimeout(webhook.timeout())
            .build();
    this.delivered = attempts(meters, "delivered");
    this.failed = attempts(meters, "failed");
    this.abandoned = meters.counter("holdfast.webhook.abandoned", "webhook", webhook.name());
    Gauge.builder("holdfast.webhook.pending", () -> backlog.count())
        .tag("webhook", webhook.name())
        .register(meters);
    Gauge.builder("holdfast.webhook.oldest.seconds", () -> backlog.oldestSeconds())
        .tag("webhook", webhook.name())
        .register(meters);
  }

  private Counter attempts(MeterRegistry meters, String result) {
    return meters.counter("holdfast.webhook.attempts", "webhook", webhook.name(), "result", result);
  }

  /** Brings the gauges up to date. */
  public void sample() {
    backlog = deliveries.backlog();
  }

  /** Asks for another turn at once only if something got through. */
  @Override
  public boolean step() {
    if (!registered) {
      deliveries.register(Duration.between(createdAt, clock.instant()));
      registered = true;
    }
    boolean more = true;
    while (more) {
      more = deliveries.queueNew();
    }
    return deliveries.take(AT_ONCE).stream()
        .gather(Gatherers.mapConcurrent(AT_ONCE, this::attempt))
        .toList()
        .contains(true);
  }

  private boolean attempt(Delivery delivery) {
    Optional<Failure> failure = post(delivery);
    if (failure.isEmpty()) {
      delivered.increment();
      deliveries.remove(delivery);
    } else if (!Thread.currentThread().isInterrupted()) {
      failed.increment();
      retryOrAbandon(delivery, failure.get());
    }
    return failure.isEmpty();
  }

  private Optional<Failure> post(Delivery delivery) {
    var request = webhook.request(delivery.eventId(), delivery.body(), clock.instant());
    try (Response response = client.newCall(request).execute()) {

      return response.isSuccessful()
          ? Optional.empty()
          : Optional.of(
              new Failure(
                  "it answered "
                      + response.code()
                      + (response.isRedirect() ? ", and redirects are not followed" : ""),
                  RetryAfter.of(response).orElse(Duration.ZERO)));
    } catch (IOException e) {
      // The message may quote the host, and some services put the key there.
      String why =
          e instanceof InterruptedIOException
              ? "it did not answer in time"
              : "it could not be reached (" + e.getClass().getSimpleName() + ")";
      return Optional.of(new Failure(why, Duration.ZERO));
    }
  }

  private void retryOrAbandon(Delivery delivery, Failure failure) {
    if (delivery.age().compareTo(webhook.retryFor()) >= 0) {
      deliveries.remove(delivery);
      abandoned.increment();
      LOG.error(
          "Webhook {} will not get event {}: after {} attempts, {}",
          webhook,
          delivery.eventId(),
          delivery.attempt(),
          failure.why());
      return;
    }

    deliveries.postpone(delivery, backOff(delivery.attempt(), failure.retryAfter()));
    warn(failure);
  }

  static Duration backOff(int attempt, Duration retryAfter) {
    long own = RETRY.after(attempt - 1, 0.25).toMillis();
    return Duration.ofMillis(Math.clamp(retryAfter.toMillis(), own, RETRY.longestMillis()));
  }

  private synchronized void warn(Failure failure) {
    if (clock.instant().isAfter(quietUntil)) {
      quietUntil = clock.instant().plus(REPEAT_WARNING);
      LOG.warn("Webhook {} will be tried again: {}", webhook, failure.why());
    }
  }
}
