package dev.holdfast.ledger.quote;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.holdfast.platform.cid.Cid;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer of {@code /v1/quote}.
 *
 * @param estimated the size is what the content declares, not yet what we measured
 * @param warning present if there is little or no room for the content
 * @param seconds the time asked for, or the minimum period if that is longer
 */
public record Quote(
    @Nullable Cid cid,
    long size,
    long billableSize,
    boolean estimated,
    long seconds,
    BigInteger byteSeconds,
    List<Amount> amounts,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable CapacityWarning warning) {

  /** What to pay in one token: {@code amount} in base units, {@code display} for people. */
  public record Amount(
      String chain,
      String token,
      String symbol,
      int decimals,
      BigInteger amount,
      String display,
      @Nullable String paymentUrl) {}
}
