package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.policy.Reason;

/** The content itself is at fault, or what was paid for it. The payments that wait for it fail. */
final class Unkeepable extends RuntimeException {
  private final transient Reason reason;

  Unkeepable(Reason reason) {
    super(reason.code(), null, false, false);
    this.reason = reason;
  }

  Reason reason() {
    return reason;
  }
}
