package dev.holdfast.keeper;

import dev.holdfast.content.Policy;
import dev.holdfast.content.Reason;
import dev.holdfast.ledger.Ledger;
import dev.holdfast.text.Units;

/** How much of one root may be fetched: what was paid for, within the operator's limits. */
record Allowance(Policy policy, long budget) {
  /** Throws {@link Unkeepable} if so much is too much. */
  void check(long bytes, long blocks) {
    if (budget == Long.MAX_VALUE) {
      return; // Already ours to keep, even if the limits have since been lowered.
    }
    if (bytes > policy.maxSize()) {
      throw new Unkeepable(Reason.tooLarge(Units.bytes(policy.maxSize())));
    }
    if (blocks > policy.maxBlocks()) {
      throw new Unkeepable(Reason.tooLarge(policy.maxBlocks() + " blocks"));
    }
    if (Ledger.billableSize(bytes) > budget) {
      throw new Unkeepable(Reason.underpaid(budget, policy.minimumPeriod()));
    }
  }
}
