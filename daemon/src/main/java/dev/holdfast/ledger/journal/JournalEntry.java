package dev.holdfast.ledger.journal;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.platform.text.Printable;
import java.math.BigInteger;
import java.time.Instant;

/**
 * A payment or its outcome, as one source tells it.
 *
 * @param position orders a source's entries, counting from 1
 * @param block the block or slot
 * @param fingerprint equal for two events at one position only if they are the same entry
 */
public record JournalEntry(
    long position, long block, String transaction, Instant time, String fingerprint, Fact fact) {

  /** What the entry says about the payment with this id, which is unique in its source. */
  public sealed interface Fact {
    String id();
  }

  /** Money arrived. {@code amount} is in the token's base units. */
  public record Paid(
      String id,
      String payer,
      String refundTo,
      String token,
      BigInteger amount,
      ByteSeconds credit,
      Purpose purpose)
      implements Fact {}

  /** The payment left escrow for the operator. */
  public record Accepted(String id) implements Fact {}

  /** The payment went back. A payment has at most one {@code Accepted} or {@code Refunded}. */
  public record Refunded(String id, String reason) implements Fact {
    public Refunded {
      reason = Printable.of(reason, 1024);
    }
  }
}
