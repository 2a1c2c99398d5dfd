package dev.holdfast.platform.runtime;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** A wait that starts at {@code firstMillis} and grows with each try, up to a bound. */
public record BackOff(long firstMillis, double factor, long longestMillis) {
  /** The wait that follows so many earlier ones. */
  public Duration after(int waits) {
    return Duration.ofMillis(
        (long) Math.min((double) firstMillis * Math.pow(factor, waits), (double) longestMillis));
  }

  /** The same, less up to {@code share} of it at random, so that waiters do not return together. */
  public Duration after(int waits, double share) {
    double kept = 1 - share * ThreadLocalRandom.current().nextDouble();
    return Duration.ofMillis((long) (after(waits).toMillis() * kept));
  }

  /** As an SQL interval, for a count of waits that is kept in this column. */
  public String afterInSql(String column) {
    return "interval '1 ms' * least(%s * %s::float8 ^ least(%s, 100), %s)"
        .formatted(firstMillis, factor, column, longestMillis);
  }
}
