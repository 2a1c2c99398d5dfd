package dev.holdfast.platform.runtime;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** How one outside provider has been answering this daemon. */
public final class Health {
  /** {@code latency} is a moving average over recent calls that succeeded. */
  public record Reading(boolean failing, Duration latency, long calls, long errors) {}

  private boolean failing;
  private long latencyNanos;
  private long calls;
  private long errors;

  /** Makes a call and keeps note of how it went. */
  public <T> T time(Supplier<T> call) {
    long start = System.nanoTime();
    try {
      T result = call.get();
      succeeded(System.nanoTime() - start);
      return result;
    } catch (Outage failure) {
      failed();
      throw failure;
    }
  }

  private synchronized void succeeded(long nanos) {
    latencyNanos = latencyNanos == 0 ? nanos : (latencyNanos * 7 + nanos) / 8;
    failing = false;
    calls++;
  }

  public synchronized void failed() {
    failing = true;
    calls++;
    errors++;
  }

  public synchronized Reading reading() {
    return new Reading(failing, Duration.ofNanos(latencyNanos), calls, errors);
  }

  /** Those that work before those that do not, and then the quickest first. */
  public static <T> List<T> bestFirst(List<T> providers, Function<T, Health> health) {
    return providers.stream()
        .map(provider -> Map.entry(provider, health.apply(provider).reading()))
        .sorted(
            Map.Entry.comparingByValue(
                Comparator.comparing(Reading::failing).thenComparing(Reading::latency)))
        .map(Map.Entry::getKey)
        .toList();
  }
}
