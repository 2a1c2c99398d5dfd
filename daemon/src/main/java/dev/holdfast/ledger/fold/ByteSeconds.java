package dev.holdfast.ledger.fold;

import java.math.BigInteger;

/** Credit: one byte kept for one second. Never negative, and of any size. */
public record ByteSeconds(BigInteger value) {
  public static final ByteSeconds ZERO = new ByteSeconds(BigInteger.ZERO);

  public ByteSeconds {
    if (value.signum() < 0) {
      throw new IllegalArgumentException("credit cannot be negative");
    }
  }

  public static ByteSeconds of(long bytes, long seconds) {
    return new ByteSeconds(BigInteger.valueOf(bytes).multiply(BigInteger.valueOf(seconds)));
  }

  public ByteSeconds plus(ByteSeconds other) {
    return new ByteSeconds(value.add(other.value));
  }

  /** Seconds for so many bytes, or bytes for so many seconds: rounded down, at most a long. */
  public long per(long divisor) {
    return value
        .divide(BigInteger.valueOf(divisor))
        .min(BigInteger.valueOf(Long.MAX_VALUE))
        .longValue();
  }

  @Override
  public String toString() {
    return value.toString();
  }
}
