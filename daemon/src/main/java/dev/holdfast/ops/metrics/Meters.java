package dev.holdfast.ops.metrics;

import com.zaxxer.hikari.HikariDataSource;
import dev.holdfast.platform.runtime.Health;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.sql.SQLException;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** The series of one daemon that come from its memory. */
public final class Meters {
  private Meters() {}

  public static Timer timeToPin(MeterRegistry meters) {
    return Timer.builder("holdfast.time.to.pin")
        .serviceLevelObjectives(
            LongStream.of(1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600, 21_600)
                .mapToObj(Duration::ofSeconds)
                .toArray(Duration[]::new))
        .register(meters);
  }

  /** Prometheus sees no increase in a counter that first appears at one. */
  public static void startAtZero(MeterRegistry meters) {
    Stream.of("holdfast.pins", "holdfast.repairs", "holdfast.audit.read.bytes")
        .forEach(meters::counter);
    Stream.of("UNAVAILABLE", "UNDERPAID", "TOO_LARGE", "UNREADABLE")
        .forEach(reason -> meters.counter("holdfast.pin.failures", "reason", reason));
    Stream.of("passed", "incomplete", "damaged")
        .forEach(result -> meters.counter("holdfast.audits", "result", result));
    Stream.of("replica", "archive")
        .forEach(copy -> meters.counter("holdfast.audit.damage", "copy", copy));
  }

  public static void digestMismatches(MeterRegistry meters, String chain, LongSupplier count) {
    FunctionCounter.builder(
            "holdfast.chain.digest.mismatches", meters, _ -> (double) count.getAsLong())
        .tag("chain", chain)
        .register(meters);
  }

  public static void provider(MeterRegistry meters, String kind, String name, Health health) {
    Gauge.builder("holdfast.provider.failing", () -> health.reading().failing() ? 1 : 0)
        .tags("kind", kind, "provider", name)
        .register(meters);
  }

  public static void process(MeterRegistry meters, DataSource pool) {
    new JvmMemoryMetrics().bindTo(meters);
    new JvmThreadMetrics().bindTo(meters);
    new ProcessorMetrics().bindTo(meters);
    new UptimeMetrics().bindTo(meters);
    new FileDescriptorMetrics().bindTo(meters);
    // Micrometer's own series for this appears only with the first collection.
    FunctionCounter.builder("jvm.gc.collection.seconds", Runtime.getRuntime(), _ -> gcSeconds())
        .register(meters);
    try {
      pool.unwrap(HikariDataSource.class).setMetricRegistry(meters);
    } catch (SQLException e) {
      throw new IllegalStateException("the connection pool has no metrics", e);
    }
  }

  private static double gcSeconds() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
            .mapToLong(GarbageCollectorMXBean::getCollectionTime)
            .sum()
        / 1000.0;
  }
}
