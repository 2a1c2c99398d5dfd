package dev.holdfast.serve.gateway;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.eclipse.jetty.server.Request;

/** What the gateway tells Prometheus. */
final class GatewayMeters {
  enum Outcome {
    CACHE,
    NODE,
    ARCHIVE,
    REFUSED,
    ABORTED
  }

  private final Map<Outcome, Counter> answers = new EnumMap<>(Outcome.class);
  private final Counter hits;
  private final Counter misses;
  private final Timer latency;

  GatewayMeters(MeterRegistry meters, AnswerCache cache) {
    for (Outcome outcome : Outcome.values()) {
      answers.put(
          outcome,
          Counter.builder("holdfast.gateway.answers")
              .description("Requests for content, by where the answer came from or why none did")
              .tag("outcome", outcome.name().toLowerCase(Locale.ROOT))
              .register(meters));
    }
    hits = meters.counter("holdfast.gateway.cache", "result", "hit");
    misses = meters.counter("holdfast.gateway.cache", "result", "miss");
    Gauge.builder("holdfast.gateway.cache.bytes", cache::bytes).register(meters);
    latency =
        Timer.builder("holdfast.gateway")
            .description("From a request for content to the start of its answer")
            .serviceLevelObjectives(
                LongStream.of(1, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 10_000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(meters);
  }

  void answerBegins(Request request) {
    latency.record(System.nanoTime() - request.getBeginNanoTime(), TimeUnit.NANOSECONDS);
  }

  void count(Outcome outcome) {
    requireNonNull(answers.get(outcome)).increment();
    switch (outcome) {
      case CACHE -> hits.increment();
      case NODE, ARCHIVE -> misses.increment();
      case REFUSED, ABORTED -> {}
    }
  }
}
