package dev.holdfast.ledger.balance;

import dev.holdfast.ledger.fold.Ledger;
import java.math.BigInteger;
import java.time.Instant;
import org.jdbi.v3.core.Handle;

/**
 * What a wallet's balance is keeping.
 *
 * @param billableBytes also the byte-seconds that one second costs
 * @param prepaid the byte-seconds that have been drawn for time still to come
 */
public record Usage(long pins, long bytes, long billableBytes, BigInteger prepaid) {
  public static Usage of(Handle db, Wallet wallet, Instant now) {
    return db.createQuery(
            """
            SELECT count(*) AS pins, coalesce(sum(size), 0) AS bytes,
              coalesce(sum(greatest(size, :smallest)), 0) AS billable_bytes,
              coalesce(sum(greatest(size, :smallest)
                * greatest(extract(epoch FROM covered_until) - :now, 0)), 0) AS prepaid
            FROM pin_request WHERE wallet = :wallet AND covered_until IS NOT NULL AND failure_code IS NULL
            """)
        .bind("smallest", Ledger.SMALLEST_BILLABLE_SIZE)
        .bind("now", now.getEpochSecond())
        .bind("wallet", wallet.address())
        .mapTo(Usage.class)
        .one();
  }
}
