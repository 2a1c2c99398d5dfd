package dev.holdfast.storage.keeper;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicReference;

/** Moves on each time that it is read, so that a wait is a number of looks and takes no time. */
final class HastyClock extends Clock {
  private final AtomicReference<Instant> now;
  private final Duration step;

  HastyClock(Instant start, Duration step) {
    this.now = new AtomicReference<>(start);
    this.step = step;
  }

  @Override
  public Instant instant() {
    return now.updateAndGet(time -> time.plus(step));
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    return this;
  }
}
