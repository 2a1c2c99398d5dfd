package dev.holdfast.ledger.content;

import java.time.Duration;

/** How long a fetch has got nowhere while our own side was healthy, over all its attempts. */
public final class Stall {
  private Duration time;

  /** The payment whose deadline the time counts against. */
  long payment;

  long mostBlocks;

  Stall(Duration time, long payment, long mostBlocks) {
    this.time = time;
    this.payment = payment;
    this.mostBlocks = mostBlocks;
  }

  public Duration time() {
    return time;
  }

  public void add(Duration more) {
    time = time.plus(more);
  }

  /** The fault was ours, so the time begins again. */
  public void forgive() {
    time = Duration.ZERO;
  }

  /** A newer payment gets a whole deadline. */
  public void countAgainst(long newest) {
    if (payment != newest) {
      payment = newest;
      forgive();
    }
  }

  /** Each attempt counts again what the node already has. Only more than before is progress. */
  public void reached(long blocks) {
    if (blocks > mostBlocks) {
      mostBlocks = blocks;
      forgive();
    }
  }
}
