package dev.holdfast.ledger.fold;

import java.time.Instant;
import java.util.Comparator;

/** So many seconds of keeping, earned at a chain time. Sorts in the order of the fold. */
public record Grant(Instant time, String chain, long position, long seconds)
    implements Comparable<Grant> {
  private static final Comparator<Grant> ORDER =
      Comparator.comparing(Grant::time)
          .thenComparing(Grant::chain)
          .thenComparingLong(Grant::position);

  @Override
  public int compareTo(Grant other) {
    return ORDER.compare(this, other);
  }
}
