package dev.holdfast.ledger.content;

import java.time.Duration;

/** For tests of a fetch that has no queue behind it. */
public final class Stalls {
  private Stalls() {}

  public static Stall none() {
    return new Stall(Duration.ZERO, 0, 0);
  }
}
