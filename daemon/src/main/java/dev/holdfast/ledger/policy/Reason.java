package dev.holdfast.ledger.policy;

import dev.holdfast.platform.text.Printable;
import dev.holdfast.platform.text.Units;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Why content is not pinned or a payment goes back: a code for programs, and what to do. */
public record Reason(String code, String text) {
  public static final Reason CONFIRMING =
      new Reason(
          "CONFIRMING",
          "The payment has been seen and is waiting for confirmations. Keep the content online.");
  public static final Reason FETCHING =
      new Reason(
          "FETCHING",
          "The content is being fetched and copied. Keep it online until it is pinned.");
  public static final Reason REPAIRING =
      new Reason(
          "REPAIRING", "A copy is missing and is being restored. The paid period is not affected.");
  public static final Reason REORGANISED =
      new Reason(
          "REORGANISED",
          "The chain dropped the payment, so no money moved. Check the transaction, and pay again if it is gone.");
  public static final Reason REFUNDED =
      new Reason("REFUNDED", "The payment was refunded. Pay again to pin the content.");
  public static final Reason BUYS_NOTHING =
      new Reason(
          "UNDERPAID",
          "The payment buys less than one second at this size. Get a quote and pay again.");
  public static final Reason TOO_LATE =
      new Reason(
          "TOO_LATE", "The paid period ended before the content was pinned. Pay again to pin it.");

  public static final Reason NEVER_PAID =
      new Reason("NOT_PAID", "The upload was not paid for in time and is gone. Upload it again.");

  public static Reason staged(@Nullable Instant until) {
    return new Reason("STAGED", "The upload is held until " + until + ". Pay for it by then.");
  }

  public static Reason blocked(String why) {
    return new Reason(
        "BLOCKED",
        "The operator does not serve this content: "
            + why
            + ". Ask the operator if that is a mistake.");
  }

  public static Reason expired(Instant paidUntil) {
    return new Reason(
        "EXPIRED",
        "The paid period ended at " + paidUntil + ". Pay for this CID again to renew it.");
  }

  public static Reason invalidCid(String why) {
    return new Reason("INVALID_CID", "The payment does not name a usable CID: " + why + ".");
  }

  public static Reason invalidDescriptor(String why) {
    return new Reason(
        "INVALID_DESCRIPTOR",
        "The payment asked for parse, but " + why + ". Correct the JSON, or pay without parse.");
  }

  public static Reason unavailable(Duration deadline) {
    return new Reason(
        "UNAVAILABLE",
        "No IPFS node delivered the content, or the rest of it, for %s. Put it on a reachable node and pay again."
            .formatted(Units.duration(deadline)));
  }

  public static Reason underpaid(long budget, Duration minimumPeriod) {
    return new Reason(
        "UNDERPAID",
        "The payment keeps at most %s for the minimum period of %s, and the content is billed as more. Get a quote and pay again."
            .formatted(Units.bytes(budget), Units.duration(minimumPeriod)));
  }

  public static Reason tooLarge(String limit) {
    return new Reason(
        "TOO_LARGE",
        "The content is over the limit of " + limit + ". Split it and pay for each part.");
  }

  public static Reason unreadable(String why) {
    return new Reason(
        "UNREADABLE",
        "IPFS cannot walk this content: "
            + Printable.of(why, 300)
            + ". Add it again with `ipfs add`.");
  }

  /** The same reason, about another root that the same payment covers. */
  public Reason about(String cid) {
    return new Reason(code, "The payment also covers " + cid + ", which failed. " + text);
  }

  public static @Nullable Reason read(ResultSet row, String codeColumn, String textColumn)
      throws SQLException {
    String code = row.getString(codeColumn);
    return code == null ? null : new Reason(code, row.getString(textColumn));
  }
}
