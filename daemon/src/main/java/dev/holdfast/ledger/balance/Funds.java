package dev.holdfast.ledger.balance;

import dev.holdfast.ledger.fold.ByteSeconds;
import java.math.BigInteger;
import org.jdbi.v3.core.Handle;

/**
 * A wallet's byte-seconds. Only final deposits can be drawn, because a draw cannot be undone.
 *
 * @param arriving deposits that are not yet final
 * @param reserved held back for open draws
 */
public record Funds(
    BigInteger deposited, BigInteger arriving, BigInteger spent, BigInteger reserved) {
  public static final String INSUFFICIENT = "INSUFFICIENT_FUNDS";

  public static Funds of(Handle db, Wallet wallet) {
    return db.createQuery(
            """
            SELECT coalesce(sum(byte_seconds) FILTER (WHERE final), 0) AS deposited,
              coalesce(sum(byte_seconds) FILTER (WHERE NOT final), 0) AS arriving,
              (SELECT coalesce(sum(spent), 0) FROM account WHERE wallet = :wallet) AS spent,
              (SELECT coalesce(sum(credit), 0) FROM open_draw WHERE wallet = :wallet) AS reserved
            FROM payment WHERE kind = 'deposit' AND subject = :wallet
            """)
        .bind("wallet", wallet.address())
        .mapTo(Funds.class)
        .one();
  }

  /** A rescan makes deposits wait for finality again, so more may be spent than is final. */
  public BigInteger balance() {
    return deposited.subtract(spent).max(BigInteger.ZERO);
  }

  BigInteger available() {
    return balance().subtract(reserved).max(BigInteger.ZERO);
  }

  /** What would be available if every deposit became final and every open draw came to nothing. */
  BigInteger atBest() {
    return deposited.add(arriving).subtract(spent);
  }

  Funds reserving(ByteSeconds credit) {
    return new Funds(deposited, arriving, spent, reserved.add(credit.value()));
  }
}
