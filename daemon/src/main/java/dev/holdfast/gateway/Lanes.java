package dev.holdfast.gateway;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Bounds how many requests use something at once. The rest queue briefly, then get 503. */
final class Lanes {
  private static final int PATIENCE_SECONDS = 5;

  interface Lane extends AutoCloseable {
    @Override
    void close();
  }

  private final Semaphore free;

  Lanes(int count) {
    this.free = new Semaphore(count, true);
  }

  Lane enter() {
    try {
      if (free.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        return free::release;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw Refusals.busy();
  }
}
