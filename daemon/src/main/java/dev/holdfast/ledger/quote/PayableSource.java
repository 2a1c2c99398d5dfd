package dev.holdfast.ledger.quote;

import dev.holdfast.ledger.journal.Purpose;
import java.math.BigInteger;
import java.util.Optional;

/** A source that a payer can be sent to. */
public interface PayableSource {
  String name();

  /** How to pay here, now. May call the chain. */
  Terms terms();

  /** Where its past payments can be read, and no token. A source that can retire makes no call. */
  default Terms retiredTerms() {
    return terms();
  }

  /** A link that makes a wallet pay, where the chain has a standard for one. */
  default Optional<String> paymentUrl(Terms.Token token, BigInteger amount, Purpose.Pin pin) {
    return Optional.empty();
  }
}
