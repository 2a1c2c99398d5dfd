package dev.holdfast.chain.solana;

import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.platform.db.Rows;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;

/**
 * As much of a payment as its refund depends on.
 *
 * @param signer who signed for it
 * @param source whose balance it came from; not the signer if a program held the money
 */
record RefundablePayment(
    String id,
    long slot,
    Instant time,
    String signer,
    String source,
    String asset,
    BigInteger amount) {
  /** The id of one of the payments that a transaction makes in several assets. */
  static String id(String signature, String asset) {
    return signature + "." + (asset.equals(DatedPrices.SOL) ? "SOL" : asset);
  }

  static String signatureOf(String id) {
    return id.split("\\.", -1)[0];
  }

  static Optional<RefundablePayment> of(JournalEntry event) {
    return event.fact() instanceof JournalEntry.Paid paid
        ? Optional.of(
            new RefundablePayment(
                paid.id(),
                event.block(),
                event.time(),
                paid.payer(),
                paid.refundTo(),
                paid.token(),
                paid.amount()))
        : Optional.empty();
  }

  /** From a row of the journal. */
  static RefundablePayment of(ResultSet row) throws SQLException {
    return new RefundablePayment(
        row.getString("payment_id"),
        row.getLong("block"),
        Rows.instant(row, "time"),
        row.getString("payer"),
        row.getString("refund_to"),
        row.getString("token"),
        Rows.integer(row, "amount"));
  }
}
