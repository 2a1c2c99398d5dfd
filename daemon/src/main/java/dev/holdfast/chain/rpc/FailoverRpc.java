package dev.holdfast.chain.rpc;

import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Outage;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Several providers of one chain. Calls stay with one provider, so that its answers agree with each
 * other, and move to the next when it fails, limits us or is on another chain. A refusal of one
 * request goes to the caller, who knows whether to ask for less or to {@link #rotate}.
 */
public final class FailoverRpc implements JsonRpc {
  private static final BackOff BROKEN = new BackOff(1_000, 2, 30_000);
  private static final BackOff RATE_LIMITED = new BackOff(250, 2, 32_000);
  private static final Logger LOG = LoggerFactory.getLogger(FailoverRpc.class);
  private static final Duration LONGEST_REST = Duration.ofMinutes(10);

  private final List<Provider> providers;
  private final Consumer<JsonRpc> identityCheck;
  private final Clock clock;
  private final AtomicInteger current = new AtomicInteger();

  /**
   * Makes no call yet.
   *
   * @param identityCheck throws {@link Outage} unless the provider is on the right chain; it runs
   *     before a provider's first call and again after it failed
   */
  public FailoverRpc(
      List<? extends JsonRpc> providers, Consumer<JsonRpc> identityCheck, Clock clock) {
    this.identityCheck = identityCheck;
    this.clock = clock;
    this.providers = providers.stream().map(Provider::new).toList();
  }

  public static FailoverRpc of(List<RpcUrl> urls, Consumer<JsonRpc> identityCheck, Clock clock) {
    return new FailoverRpc(
        urls.stream().map(url -> new HttpRpc(url, Duration.ofSeconds(20))).toList(),
        identityCheck,
        clock);
  }

  @Override
  public <T> Optional<T> find(String method, Class<T> type, Object... params) {
    int first = current.get();
    Outage failure = null;
    for (int i = 0; i < providers.size(); i++) {
      int index = (first + i) % providers.size();
      Provider provider = providers.get(index);
      if (provider.isReady()) {
        if (index != first) {
          current.set(index);
          LOG.debug("Trying {}, because {}", provider.rpc, providers.get(first).problem);
        }
        try {
          return provider.find(method, type, params);
        } catch (RpcError refusal) {
          throw refusal;
        } catch (Outage e) {
          failure = e;
        }
      }
    }
    throw failure != null
        ? failure
        : new Outage("waiting for a provider: " + providers.get(first).problem);
  }

  @Override
  public void rotate() {
    current.updateAndGet(index -> (index + 1) % providers.size());
  }

  private final class Provider {
    private final JsonRpc rpc;
    private final CircuitBreaker breaker;
    private volatile boolean identified;
    private volatile Instant restUntil = Instant.MIN;
    private volatile String problem = "";
    private final AtomicInteger rateLimits = new AtomicInteger();
    private final AtomicBoolean failing = new AtomicBoolean();

    Provider(JsonRpc rpc) {
      this.rpc = rpc;
      this.breaker =
          CircuitBreaker.of(
              rpc.toString(),
              CircuitBreakerConfig.custom()
                  .clock(clock)
                  .slidingWindowSize(5)
                  .minimumNumberOfCalls(5)
                  .failureRateThreshold(100)
                  .permittedNumberOfCallsInHalfOpenState(1)
                  .waitIntervalFunctionInOpenState(opened -> BROKEN.after(opened - 1).toMillis())
                  .build());
    }

    boolean isReady() {
      return !clock.instant().isBefore(restUntil) && breaker.tryAcquirePermission();
    }

    <T> Optional<T> find(String method, Class<T> type, Object[] params) {
      try {
        identify();
        Optional<T> result = rpc.find(method, type, params);
        rateLimits.set(0);
        failing.set(false);
        breaker.onSuccess(0, TimeUnit.SECONDS);
        return result;
      } catch (RpcError refusal) {
        breaker.onSuccess(0, TimeUnit.SECONDS);
        throw refusal;
      } catch (RateLimited limited) {
        problem = Outage.describe(limited);
        Duration rest =
            limited.retryAfter().orElse(RATE_LIMITED.after(rateLimits.getAndIncrement()));
        restUntil = clock.instant().plus(Collections.min(List.of(rest, LONGEST_REST)));
        breaker.releasePermission();
        throw limited;
      } catch (RuntimeException failure) {
        problem = Outage.describe(failure);
        // The caller never hears of a failure that another provider made good.
        if (!failing.getAndSet(true) && providers.size() > 1) {
          LOG.warn("Changing provider: {}", problem);
        }
        identified = false;
        breaker.onError(0, TimeUnit.SECONDS, failure);
        throw failure;
      }
    }

    private void identify() {
      if (!identified) {
        try {
          identityCheck.accept(rpc);
        } catch (RpcError refusal) {
          throw new Outage(Outage.describe(refusal));
        }
        identified = true;
      }
    }
  }
}
