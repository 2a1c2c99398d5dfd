package dev.holdfast.ledger.journal;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Rows;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A payment as the API shows it.
 *
 * @param kind {@code pin}, {@code parse}, {@code keep}, {@code deposit}, {@code invalid} or {@code
 *     unmatched}
 * @param subject a deposit's wallet, or the text that could not be used
 * @param status escrowed, accepted, refunded or unmatched
 * @param refundOwed it was rejected and the money has not gone back yet
 * @param settlement the transaction that accepted or refunded it
 */
public record Payment(
    String chain,
    String id,
    String transaction,
    long block,
    Instant time,
    String kind,
    @Nullable Cid cid,
    @Nullable String subject,
    String payer,
    String refundTo,
    String token,
    BigInteger amount,
    BigInteger byteSeconds,
    boolean confirmed,
    @JsonProperty("final") boolean isFinal,
    String status,
    boolean refundOwed,
    @Nullable String reasonCode,
    @Nullable String reason,
    @Nullable String settlement) {

  public static Payment read(ResultSet row) throws SQLException {
    String cid = row.getString("cid");
    String status = row.getString("status");
    Optional<Reason> reason = reason(row);
    return new Payment(
        row.getString("chain"),
        row.getString("payment_id"),
        row.getString("transaction"),
        row.getLong("block"),
        Rows.instant(row, "time"),
        row.getString("kind"),
        cid == null ? null : Cid.parseBare(cid),
        row.getString("subject"),
        row.getString("payer"),
        row.getString("refund_to"),
        row.getString("token"),
        Rows.integer(row, "amount"),
        Rows.integer(row, "byte_seconds"),
        row.getBoolean("confirmed"),
        row.getBoolean("final"),
        status,
        status.equals("escrowed") && row.getString("decision_code") != null,
        reason.map(Reason::code).orElse(null),
        reason.map(Reason::text).orElse(null),
        row.getString("outcome_transaction"));
  }

  private static Optional<Reason> reason(ResultSet row) throws SQLException {
    String own = row.getString("reason");
    if (own != null) {
      return Optional.of(
          row.getString("kind").equals("invalid")
              ? Reason.invalidCid(own)
              : new Reason("UNMATCHED", own));
    }
    Reason decided = Reason.read(row, "decision_code", "decision_reason");
    String onChain = row.getString("outcome_reason");
    return decided == null && onChain != null
        ? Optional.of(new Reason(onChain, Reason.REFUNDED.text()))
        : Optional.ofNullable(decided);
  }
}
