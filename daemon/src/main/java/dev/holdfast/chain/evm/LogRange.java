package dev.holdfast.chain.evm;

/**
 * How many blocks to ask for in one {@code eth_getLogs}. No error code or wording reliably means
 * "too many", so any refusal halves it. It then closes in on the limit from below, and now and then
 * tries past it, since limits on results pass and providers change.
 */
final class LogRange {
  private static final int SUCCESSES_BEFORE_PROBE = 32;

  private final int most;
  private long size;
  private long worked;
  private long refused = Long.MAX_VALUE;
  private int successes;

  LogRange(int most) {
    this.most = most;
    this.size = most;
  }

  long size() {
    return size;
  }

  void refused(long blocks) {
    refused = blocks;
    worked = worked < blocks ? worked : 0;
    size = Math.max(1, Math.max(worked, blocks / 2));
    successes = 0;
  }

  void succeeded(long blocks) {
    if (blocks < size) {
      return;
    }
    worked = blocks;
    if (++successes >= SUCCESSES_BEFORE_PROBE || refused <= blocks) {
      successes = 0;
      refused = Long.MAX_VALUE;
    }
    size = Math.min(most, Math.min(blocks * 2, blocks + (refused - blocks) / 2));
  }
}
