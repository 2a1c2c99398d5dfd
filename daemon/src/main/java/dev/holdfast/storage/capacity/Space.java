package dev.holdfast.storage.capacity;

import dev.holdfast.ledger.fold.Ledger;

/**
 * One place that can fill up.
 *
 * @param name for the operator's log, never for the public
 * @param takesContent false for a disk that only has to keep working
 */
record Space(String name, long used, long free, boolean takesContent) {
  private static final double NEARLY_FULL = 0.9;

  Space {
    free = Math.max(0, free);
  }

  double usedRatio() {
    return ratioWith(0);
  }

  Level levelAfter(long bytes) {
    long added = takesContent ? bytes : 0;
    if (added > free || free < Ledger.SMALLEST_BILLABLE_SIZE) {
      return Level.FULL;
    }
    return ratioWith(added) >= NEARLY_FULL ? Level.LOW : Level.OK;
  }

  private double ratioWith(long added) {
    return free == 0 ? 1 : ((double) used + (double) added) / ((double) used + (double) free);
  }
}
