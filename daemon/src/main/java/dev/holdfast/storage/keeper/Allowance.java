package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.WorkOrder;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.text.Units;

/** How much of one root may be fetched: what was paid for, within the operator's limits. */
@FunctionalInterface
interface Allowance {
  /** For content that is already ours to keep, even if the limits have since been lowered. */
  Allowance UNLIMITED = (_, _) -> {};

  /** Throws {@link Unkeepable} if so much is too much. */
  void check(long bytes, long blocks);

  static Allowance of(Policy policy, WorkOrder order) {
    if (order.budget() == Long.MAX_VALUE && order.size() != null) {
      return UNLIMITED;
    }
    return (bytes, blocks) -> {
      if (bytes > policy.maxSize()) {
        throw new Unkeepable(Reason.tooLarge(Units.bytes(policy.maxSize())));
      }
      if (blocks > policy.maxBlocks()) {
        throw new Unkeepable(Reason.tooLarge(policy.maxBlocks() + " blocks"));
      }
      if (Ledger.billableSize(bytes) > order.budget()) {
        throw new Unkeepable(Reason.underpaid(order.budget(), policy.minimumPeriod()));
      }
    };
  }
}
