package dev.holdfast.platform.http;

import java.util.function.Predicate;

/**
 * Requests that are counted together, for each address.
 *
 * @param key its name under {@code api.rate_limits}
 * @param perMinute the limit if that key is not set
 * @param counts given the query as it was sent. What it passes over counts as {@link #API}.
 */
public record LimitClass(String key, int perMinute, Predicate<String> counts) {
  /** Requests that cost little, and those that match no route. */
  public static final LimitClass API = new LimitClass("api", 600);

  /** Whatever the {@link ContentHandler} claims. */
  static final LimitClass CONTENT = new LimitClass("content", 6_000);

  public LimitClass(String key, int perMinute) {
    this(key, perMinute, _ -> true);
  }
}
