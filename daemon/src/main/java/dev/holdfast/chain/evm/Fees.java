package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNullElse;

import java.math.BigInteger;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction offers per unit of gas, in wei.
 *
 * @param tip null for a legacy transaction, whose gas price is {@code max}
 */
record Fees(BigInteger max, @Nullable BigInteger tip) {
  Fees cappedAt(BigInteger cap) {
    return new Fees(max.min(cap), tip == null ? null : tip.min(cap));
  }

  /**
   * Fees that can replace these: a quarter more, or the market's if that is higher. Empty if the
   * cap leaves less than the tenth more that nodes demand of a replacement.
   */
  Optional<Fees> raised(Fees market, BigInteger cap) {
    BigInteger higher = percent(max, 125).max(market.max());
    BigInteger higherTip =
        tip == null ? null : percent(tip, 125).max(requireNonNullElse(market.tip(), tip));
    Fees raised = new Fees(higher, higherTip == null ? null : higherTip.min(higher)).cappedAt(cap);
    return raised.max().compareTo(percent(max, 110)) >= 0 ? Optional.of(raised) : Optional.empty();
  }

  private static BigInteger percent(BigInteger value, int percent) {
    return value
        .multiply(BigInteger.valueOf(percent))
        .divide(BigInteger.valueOf(100))
        .add(BigInteger.ONE);
  }
}
