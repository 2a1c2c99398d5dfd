package dev.holdfast.ledger.balance;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.policy.Policy;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How much a pin draws. Pure. A draw never exceeds what is available, and one for content that may
 * never arrive takes only a part of that, so that the wallet's other pins go on.
 */
public final class DrawRules {
  private static final long FIRST_GUESS = 16 << 20;
  private static final BigInteger GROWTH = BigInteger.valueOf(32);

  record Draw(ByteSeconds credit, long seconds) {}

  private final Policy policy;
  private final long minimum;
  private final long step;
  private final Duration renewAhead;

  public DrawRules(AccountSettings settings, Policy policy) {
    this.policy = policy;
    this.minimum = policy.minimumPeriod().toSeconds();
    this.step = Math.max(settings.step().toSeconds(), minimum);
    this.renewAhead = settings.renewAhead();
  }

  Policy policy() {
    return policy;
  }

  Duration renewAhead() {
    return renewAhead;
  }

  /** How soon a pin that got nothing asks again. */
  Duration retry() {
    return Duration.ofSeconds(Math.min(minimum, 30));
  }

  /** The least credit with which a new pin can succeed, going by what is known of its size. */
  BigInteger least(@Nullable Long size, BigInteger outgrown) {
    BigInteger bySize =
        ByteSeconds.of(Ledger.billableSize(requireNonNullElse(size, 0L)), minimum).value();
    return size == null ? bySize.max(outgrown.add(BigInteger.valueOf(minimum))) : bySize;
  }

  /**
   * For a pin that has yet to be pinned. With no size, the credit is a guess that bounds the fetch,
   * and each guess that the content outgrows is followed by a larger one.
   */
  Optional<Draw> first(@Nullable Long size, BigInteger outgrown, BigInteger available) {
    BigInteger least = least(size, outgrown);
    if (available.compareTo(least) < 0) {
      return Optional.empty();
    }
    if (size != null) {
      long billable = Ledger.billableSize(size);
      long half = new ByteSeconds(available.shiftRight(1)).per(billable);
      return Optional.of(exactly(billable, Math.clamp(half, minimum, step)));
    }
    BigInteger guess =
        outgrown.signum() == 0
            ? ByteSeconds.of(FIRST_GUESS, step).value().min(available.shiftRight(3))
            : outgrown.multiply(GROWTH).min(available.shiftRight(1)).max(outgrown.shiftLeft(1));
    return Optional.of(new Draw(new ByteSeconds(guess.max(least).min(available)), step));
  }

  /**
   * A whole step, or less once the balance runs low, so that the wallet's pins share the rest.
   *
   * @param rate the billable bytes of all the wallet's pins
   */
  Optional<Draw> renewal(long size, long rate, BigInteger available) {
    long billable = Ledger.billableSize(size);
    var funds = new ByteSeconds(available);
    long share = Math.clamp(funds.per(Math.max(rate, billable)), minimum, step);
    long seconds = Math.min(share, funds.per(billable));
    return seconds == 0 ? Optional.empty() : Optional.of(exactly(billable, seconds));
  }

  private static Draw exactly(long billable, long seconds) {
    return new Draw(ByteSeconds.of(billable, seconds), seconds);
  }
}
