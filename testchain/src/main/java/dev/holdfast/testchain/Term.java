package dev.holdfast.testchain;

import java.math.BigInteger;

/** A length of time to buy, and what it costs on the development chain. */
public record Term(long seconds) {
  private static final long MINIMUM_BILLABLE_SIZE = 65_536;
  private static final BigInteger GIB_DAY = BigInteger.valueOf((1L << 30) * 86_400);

  public static Term forSeconds(long seconds) {
    return new Term(seconds);
  }

  public static Term forDays(long days) {
    return new Term(days * 86_400);
  }

  /** The least amount of the test token that keeps {@code size} bytes for this long. */
  public BigInteger amountFor(long size) {
    return amountFor(size, Deployment.TOKEN_PRICE);
  }

  /** The same at {@code price} base units per GiB-day. */
  public BigInteger amountFor(long size, BigInteger price) {
    return BigInteger.valueOf(Math.max(size, MINIMUM_BILLABLE_SIZE))
        .multiply(BigInteger.valueOf(seconds))
        .multiply(price)
        .add(GIB_DAY.subtract(BigInteger.ONE))
        .divide(GIB_DAY);
  }
}
