package dev.holdfast.keeper;

import dev.holdfast.content.Policy;
import dev.holdfast.content.Reason;
import dev.holdfast.ledger.Ledger;
import dev.holdfast.text.Units;

/** How much of one root may be fetched: what was paid for, within the operator's limits. */
@FunctionalInterface
interface Allowance {
  /** For content that is already ours to keep, even if the limits have since been lowered. */
  Allowance UNLIMITED = (_, _) -> {};

  /** Throws {@link Unkeepable} if so much is too much. */
  void check(long bytes, long blocks);

  static Allowance of(Policy policy, Item item) {
    if (item.budget() == Long.MAX_VALUE && item.size() != null) {
      return UNLIMITED;
    }
    return (bytes, blocks) -> {
      if (bytes > policy.maxSize()) {
        throw new Unkeepable(Reason.tooLarge(Units.bytes(policy.maxSize())));
      }
      if (blocks > policy.maxBlocks()) {
        throw new Unkeepable(Reason.tooLarge(policy.maxBlocks() + " blocks"));
      }
      if (Ledger.billableSize(bytes) > item.budget()) {
        throw new Unkeepable(Reason.underpaid(item.budget(), policy.minimumPeriod()));
      }
    };
  }
}
