package dev.holdfast.ledger.fold;

import java.math.BigInteger;

/** Token base units per GiB-day. */
public record Price(BigInteger perGibDay) {
  private static final BigInteger GIB_DAY = ByteSeconds.of(1L << 30, 86_400).value();

  public Price {
    if (perGibDay.signum() <= 0) {
      throw new IllegalArgumentException("a price must be above zero");
    }
  }

  public ByteSeconds creditFor(BigInteger amount) {
    return new ByteSeconds(amount.multiply(GIB_DAY).divide(perGibDay));
  }

  /** The least amount that buys the credit. */
  public BigInteger amountFor(ByteSeconds credit) {
    return credit.value().multiply(perGibDay).add(GIB_DAY).subtract(BigInteger.ONE).divide(GIB_DAY);
  }
}
