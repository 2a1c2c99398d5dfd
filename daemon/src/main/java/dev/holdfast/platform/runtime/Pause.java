package dev.holdfast.platform.runtime;

import java.time.Duration;

/** Waiting that an interrupt turns into an {@link Outage}, so that work unwinds at shutdown. */
public final class Pause {
  @FunctionalInterface
  public interface Wait {
    void run() throws InterruptedException;
  }

  private Pause() {}

  public static void of(Duration time) {
    until(() -> Thread.sleep(time));
  }

  public static void until(Wait wait) {
    try {
      wait.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Outage("interrupted", e);
    }
  }
}
