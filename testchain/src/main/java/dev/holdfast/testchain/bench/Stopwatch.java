package dev.holdfast.testchain.bench;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Times work, and waits for an outcome at a fixed pace so that both sides are polled alike. */
final class Stopwatch {
  private static final Duration PATIENCE = Duration.ofMinutes(20);

  private final long start = System.nanoTime();

  static double millis(Runnable work) {
    var watch = new Stopwatch();
    work.run();
    return watch.millis();
  }

  double millis() {
    return (System.nanoTime() - start) / 1e6;
  }

  double seconds() {
    return millis() / 1000;
  }

  static void poll(String what, int everyMillis, BooleanSupplier done) {
    for (var watch = new Stopwatch(); !done.getAsBoolean(); rest(everyMillis)) {
      if (watch.millis() > PATIENCE.toMillis()) {
        throw new IllegalStateException("gave up waiting for " + what);
      }
    }
  }

  static void rest(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
  }
}
