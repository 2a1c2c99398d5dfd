package dev.holdfast.ops.metrics;

import dev.holdfast.platform.runtime.Step;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** Counts a loop's failed turns, so that what it logs again and again can raise an alert. */
public final class WatchedStep implements Step {
  private final Step step;
  private final Counter failures;

  public WatchedStep(MeterRegistry meters, String loop, Step step) {
    this.step = step;
    this.failures = meters.counter("holdfast.loop.failures", "loop", loop);
  }

  @Override
  public boolean step() {
    try {
      return step.step();
    } catch (RuntimeException failure) {
      failures.increment();
      throw failure;
    }
  }
}
