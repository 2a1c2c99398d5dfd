package dev.holdfast.chain.source;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.quote.Terms;
import java.math.BigInteger;
import java.util.function.Consumer;

/** A payer's wallet on one chain, for the command line. */
public interface Payer {
  /**
   * Pays and waits until the payment is on the chain.
   *
   * @param least the least credit to accept, where the chain can enforce that
   * @param progress told of each step, in words
   * @return the transaction that holds the payment
   * @throws IllegalStateException if the wallet cannot pay, saying what to do
   */
  String pay(
      Purpose.Pin pin,
      Terms.Token token,
      BigInteger amount,
      ByteSeconds least,
      Consumer<String> progress);
}
