package dev.holdfast.ledger.quote;

import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.dag.Descriptor;
import java.util.List;

/**
 * The answer of {@code /v1/config}.
 *
 * @param unavailable chains whose terms could not be read just now
 */
public record Offer(List<Terms> chains, List<String> unavailable, String gateway, Limits limits) {
  /** Periods are in seconds and sizes in bytes. */
  public record Limits(
      long minimumPeriod,
      long gracePeriod,
      long fetchDeadline,
      long minimumBillableSize,
      long maxSize,
      int maxBlocks,
      int maxDescriptorSize,
      int maxDescriptorRoots) {

    public static Limits of(Policy policy) {
      return new Limits(
          policy.minimumPeriod().toSeconds(),
          policy.gracePeriod().toSeconds(),
          policy.fetchDeadline().toSeconds(),
          Ledger.SMALLEST_BILLABLE_SIZE,
          policy.maxSize(),
          policy.maxBlocks(),
          Descriptor.LARGEST,
          Descriptor.MOST_ROOTS);
    }
  }
}
