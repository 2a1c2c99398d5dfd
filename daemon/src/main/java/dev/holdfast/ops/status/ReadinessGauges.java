package dev.holdfast.ops.status;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/** What {@code /v1/ready} waits for, as metrics. */
public final class ReadinessGauges {
  private ReadinessGauges() {}

  public static void register(MeterRegistry meters, Monitor monitor) {
    for (String name : List.of("database", "ipfs", "archive", "chains")) {
      Gauge.builder("holdfast.dependency.up", () -> monitor.waitingFor().contains(name) ? 0 : 1)
          .tag("dependency", name)
          .register(meters);
    }
  }
}
