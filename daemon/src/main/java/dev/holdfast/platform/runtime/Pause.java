package dev.holdfast.platform.runtime;

import java.time.Duration;

/** Sleeping that an interrupt turns into an {@link Outage}, so that work unwinds at shutdown. */
public final class Pause {
  private Pause() {}

  public static void of(Duration time) {
    try {
      Thread.sleep(time);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Outage("interrupted", e);
    }
  }
}
