package dev.holdfast.ledger.journal;

import java.time.Instant;

/** Our verdict on a final payment. */
public sealed interface Decision {
  /** The content was pinned: the operator has earned the money. */
  record Accept(long size, Instant paidUntil) implements Decision {}

  /** The money goes back. The code goes on the chain; the reason is for people. */
  record Reject(String code, String reason) implements Decision {}
}
