package dev.holdfast.platform.http;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import java.time.Duration;
import java.util.Optional;

/** A token bucket for each address and limit class. Both listeners draw from the same ones. */
public final class RateLimits {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private record Key(String address, String limitClass) {}

  private final ApiSettings settings;

  /** A bucket left alone for a minute is full, so forgetting it changes nothing. */
  private final Cache<Key, Bucket> buckets =
      Caffeine.newBuilder().maximumSize(50_000).expireAfterAccess(MINUTE).build();

  public RateLimits(ApiSettings settings) {
    this.settings = settings;
  }

  /** Counts one request, and gives the answer if it is one too many. */
  Optional<HttpError> refusal(ClientAddress client, LimitClass kind) {
    int limit = settings.perMinute().getOrDefault(kind.key(), kind.perMinute());
    if (limit == 0 || settings.exempts(client)) {
      return Optional.empty();
    }
    ConsumptionProbe probe =
        buckets
            .get(new Key(client.key(), kind.key()), _ -> bucket(limit))
            .tryConsumeAndReturnRemaining(1);
    if (probe.isConsumed()) {
      return Optional.empty();
    }
    long seconds = Math.ceilDiv(probe.getNanosToWaitForRefill(), 1_000_000_000L);
    return Optional.of(
        new HttpError(
                429,
                "RATE_LIMITED",
                "One address may make %d such requests a minute (%s). Try again in %d s."
                    .formatted(limit, kind.key(), seconds))
            .retryAfter(seconds));
  }

  private static Bucket bucket(int perMinute) {
    return Bucket.builder()
        .addLimit(limit -> limit.capacity(perMinute).refillGreedy(perMinute, MINUTE))
        .withNanosecondPrecision()
        .build();
  }
}
