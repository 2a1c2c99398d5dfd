package dev.holdfast.chain.rpc;

import dev.holdfast.platform.runtime.Outage;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A provider wants fewer calls. It says nothing about the request itself. */
public final class RateLimited extends Outage {
  private final @Nullable Duration retryAfter;

  public RateLimited(String provider, @Nullable Duration retryAfter) {
    super(provider + " is limiting our rate");
    this.retryAfter = retryAfter;
  }

  public Optional<Duration> retryAfter() {
    return Optional.ofNullable(retryAfter);
  }
}
