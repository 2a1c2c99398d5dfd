package dev.holdfast.ledger.balance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.policy.Policy;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;

class DrawRulesTest {
  private static final long DAY = 86_400;
  private static final DrawRules RULES =
      new DrawRules(
          new AccountSettings(
              Duration.ofDays(7),
              Duration.ofDays(3),
              false,
              List.of(),
              Duration.ZERO,
              false,
              List.of()),
          new Policy(Duration.ofDays(1), Duration.ofDays(7), Duration.ofHours(1), 1L << 40, 1));

  @Property(seed = "1", tries = 500)
  void guessesReachAnySizeThatTheBalanceCanKeepInAFewTries(
      @ForAll @LongRange(max = 1L << 40) long size, @ForAll @LongRange(max = 1L << 60) long funds) {
    BigInteger available = BigInteger.valueOf(funds);
    long billable = Ledger.billableSize(size);
    Optional<DrawRules.Draw> draw = RULES.first(null, BigInteger.ZERO, available);
    for (int tries = 1; draw.isPresent() && draw.get().credit().per(DAY) < billable; tries++) {
      assertThat(tries).isLessThan(8);
      draw = RULES.first(null, draw.get().credit().value(), available);
    }

    assertThat(draw.isPresent()).isEqualTo(funds / DAY >= billable);
    draw.ifPresent(it -> assertThat(it.credit().value()).isLessThanOrEqualTo(available));
  }

  @Property(seed = "2", tries = 300)
  void aFirstDrawLeavesHalfForOthersUnlessItNeedsMore(
      @ForAll @LongRange(max = 1L << 30) long size, @ForAll @LongRange(max = 1L << 55) long funds) {
    BigInteger available = BigInteger.valueOf(funds);
    for (Long known : Arrays.asList(size, null)) {
      BigInteger most = available.shiftRight(1).max(RULES.least(known, BigInteger.ZERO));
      RULES
          .first(known, BigInteger.ZERO, available)
          .ifPresent(
              it -> assertThat(it.credit().value()).isLessThanOrEqualTo(most.min(available)));
    }
  }

  @Property(seed = "3", tries = 300)
  void aRenewalCostsItsSecondsAndNeverMoreThanThereIs(
      @ForAll @LongRange(max = 1L << 30) long size,
      @ForAll @LongRange(max = 1L << 40) long rate,
      @ForAll @LongRange(max = 1L << 55) long funds) {
    long billable = Ledger.billableSize(size);

    Optional<DrawRules.Draw> draw = RULES.renewal(size, rate, BigInteger.valueOf(funds));

    assertThat(draw.isPresent()).isEqualTo(funds >= billable);
    draw.ifPresent(
        it -> {
          assertThat(it.seconds()).isBetween(1L, Math.min(7 * DAY, funds / billable));
          assertThat(it.credit()).isEqualTo(ByteSeconds.of(billable, it.seconds()));
        });
  }
}
