package dev.holdfast.platform.runtime;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats a step on a virtual thread: at an interval, when woken, and with back-off on failure. */
public final class Loop implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(Loop.class);
  private static final BackOff RETRY = new BackOff(100, 2, 5_000);
  private static final Duration REPEAT_WARNING = Duration.ofMinutes(1);

  private final String name;
  private final Duration interval;
  private final Step step;
  private final Semaphore wakeUps = new Semaphore(0);
  private final Thread thread;
  private volatile boolean closed;
  private int failures;
  private long warnedAt;

  public Loop(String name, Duration interval, Step step) {
    this.name = name;
    this.interval = interval;
    this.step = step;
    this.thread = Thread.ofVirtual().name(name).unstarted(this::run);
  }

  @Override
  public void start() {
    thread.start();
  }

  /** Makes the next turn start now, unless the loop is backing off. */
  public void wake() {
    wakeUps.release();
  }

  private void run() {
    try {
      while (!closed) {
        turn();
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private void turn() throws InterruptedException {
    wakeUps.drainPermits();
    try {
      boolean more = step.step();
      if (failures > 0) {
        LOG.info("{} works again", name);
        failures = 0;
      }
      if (!more) {
        var _ = wakeUps.tryAcquire(interval.toMillis(), TimeUnit.MILLISECONDS);
      }
    } catch (RuntimeException failure) {
      if (!closed) {
        warn(failure);
        Thread.sleep(RETRY.after(failures++, 0.5));
      }
    }
  }

  private void warn(RuntimeException failure) {
    long now = System.nanoTime();
    if (failures > 0 && now - warnedAt < REPEAT_WARNING.toNanos()) {
      return;
    }
    warnedAt = now;
    if (failure instanceof Outage) {
      LOG.warn("{} will try again: {}", name, failure.getMessage());
    } else {
      LOG.error("{} will try again", name, failure);
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      if (thread.isAlive() && !thread.join(Duration.ofSeconds(5))) {
        LOG.warn("{} did not stop in time", name);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
