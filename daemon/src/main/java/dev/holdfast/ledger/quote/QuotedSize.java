package dev.holdfast.ledger.quote;

import dev.holdfast.ledger.fold.Ledger;

/**
 * {@code billable} is the sum of each root's billable size, and {@code unstored} the part of that
 * which is not archived yet.
 */
public record QuotedSize(long bytes, long billable, long unstored, boolean estimated) {
  public static QuotedSize of(long bytes, boolean estimated) {
    return new QuotedSize(bytes, Ledger.billableSize(bytes), Ledger.billableSize(bytes), estimated);
  }

  public QuotedSize alreadyStored() {
    return new QuotedSize(bytes, billable, 0, estimated);
  }

  public QuotedSize plus(QuotedSize other) {
    return new QuotedSize(
        bytes + other.bytes,
        billable + other.billable,
        unstored + other.unstored,
        estimated || other.estimated);
  }
}
