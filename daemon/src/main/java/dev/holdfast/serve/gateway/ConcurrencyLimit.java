package dev.holdfast.serve.gateway;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Bounds how many requests use something at once. The rest queue briefly, then get 503. */
final class ConcurrencyLimit {
  private static final int PATIENCE_SECONDS = 5;

  interface Permit extends AutoCloseable {
    @Override
    void close();
  }

  private final Semaphore free;

  ConcurrencyLimit(int count) {
    this.free = new Semaphore(count, true);
  }

  Permit enter() {
    try {
      if (free.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        return free::release;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw GatewayErrors.busy();
  }
}
