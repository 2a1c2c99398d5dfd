package dev.holdfast.chain.evm;

/**
 * How far back to read after logs did not add up. Each missing event is counted by itself, so that
 * a provider which drops a log now and then cannot send a long backlog back to its start for ever.
 */
final class Doubt {
  enum Restart {
    AT_TIP,
    AT_LAST_EVENT,
    AT_FINAL_BLOCK,
    AT_FINAL_EVENT
  }

  private long missing;
  private int gaps;
  private int wrongDigests;
  private int level;

  void missing(long sequence) {
    gaps = sequence == missing ? gaps + 1 : 1;
    missing = sequence;
    level = gaps;
  }

  void wrongDigest() {
    level = ++wrongDigests;
  }

  /** Reading went on, so the next step continues from there. */
  void progressed() {
    level = 0;
  }

  void confirmed() {
    gaps = 0;
    wrongDigests = 0;
    level = 0;
  }

  Restart restart() {
    if (level < 4) {
      return level < 2 ? Restart.AT_TIP : Restart.AT_LAST_EVENT;
    }
    return level % 8 == 0 ? Restart.AT_FINAL_EVENT : Restart.AT_FINAL_BLOCK;
  }
}
