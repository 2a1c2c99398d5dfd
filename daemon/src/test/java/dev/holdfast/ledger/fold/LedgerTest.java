package dev.holdfast.ledger.fold;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class LedgerTest {
  private static final BigInteger MAX_UINT256 = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);
  private static final Instant NOON = Instant.parse("2027-01-01T12:00:00Z");

  @Test
  void oneTokenAtOnePerGibDayKeepsAGibForADay() {
    var price = new Price(BigInteger.TEN.pow(18));
    assertThat(Ledger.seconds(price.creditFor(BigInteger.TEN.pow(18)), List.of(1L << 30)))
        .isEqualTo(86_400);
  }

  @Test
  void eachSmallRootIsBilledAs64KiB() {
    assertThat(Ledger.seconds(ByteSeconds.of(65_536, 100), List.of(1L))).isEqualTo(100);
    assertThat(Ledger.seconds(ByteSeconds.of(65_536, 100), List.of(0L, 10L, 131_072L)))
        .isEqualTo(25);
  }

  @Test
  void aRenewalExtendsAndAPaymentAfterALapseStartsAfresh() {
    var first = new Grant(NOON, "a", 1, 100);
    var renewal = new Grant(NOON.plusSeconds(50), "b", 1, 100);
    var late = new Grant(NOON.plusSeconds(500), "a", 2, 10);

    assertThat(Ledger.paidUntil(List.of(renewal, first))).contains(NOON.plusSeconds(200));
    assertThat(Ledger.paidUntil(List.of(late, renewal, first))).contains(NOON.plusSeconds(510));
    assertThat(Ledger.paidUntil(List.of())).isEmpty();
  }

  @Test
  void theLargestPaymentsEndInTheYear9999() {
    long seconds = Ledger.seconds(new Price(BigInteger.ONE).creditFor(MAX_UINT256), List.of(0L));
    var grants =
        List.of(
            new Grant(NOON, "a", 1, seconds),
            new Grant(NOON, "a", 2, Long.MAX_VALUE),
            new Grant(Instant.MAX, "a", 3, 1));
    assertThat(Ledger.paidUntil(grants)).contains(Instant.parse("9999-12-31T23:59:59Z"));
  }

  @Property(seed = "1", tries = 300)
  void arrivalOrderChangesNothing(@ForAll("grants") List<Grant> grants, @ForAll Random random) {
    var shuffled = new ArrayList<>(grants);
    Collections.shuffle(shuffled, random);
    assertThat(Ledger.paidUntil(shuffled)).isEqualTo(Ledger.paidUntil(grants));
  }

  /**
   * Without a fold: the period ends at the latest of each time plus all that was bought from then
   * on.
   */
  @Property(seed = "2", tries = 300)
  void theFoldEqualsItsClosedForm(@ForAll("grants") List<Grant> grants) {
    BigInteger expected = BigInteger.ZERO;
    for (Grant from : grants) {
      BigInteger end = BigInteger.valueOf(from.time().getEpochSecond());
      for (Grant grant : grants) {
        end =
            grant.time().isBefore(from.time()) ? end : end.add(BigInteger.valueOf(grant.seconds()));
      }
      expected = expected.max(end);
    }
    assertThat(Ledger.paidUntil(grants).orElseThrow().getEpochSecond())
        .isEqualTo(expected.min(BigInteger.valueOf(253_402_300_799L)).longValueExact());
  }

  @Property(seed = "3", tries = 500)
  void aQuoteIsTheLeastAmountThatBuysTheTime(
      @ForAll("uint256") BigInteger perGibDay,
      @ForAll @LongRange(min = 0, max = 1L << 41) long size,
      @ForAll @LongRange(min = 1, max = 4_000_000_000L) long seconds) {
    var price = new Price(perGibDay);
    BigInteger amount = price.amountFor(ByteSeconds.of(Ledger.billableSize(size), seconds));
    assertThat(Ledger.seconds(price.creditFor(amount), List.of(size)))
        .isGreaterThanOrEqualTo(seconds);
    assertThat(Ledger.seconds(price.creditFor(amount.subtract(BigInteger.ONE)), List.of(size)))
        .isLessThan(seconds);
  }

  @Property(seed = "4", tries = 500)
  void moreMoneyNeverBuysLess(
      @ForAll("uint256") BigInteger one,
      @ForAll("uint256") BigInteger other,
      @ForAll("uint256") BigInteger perGibDay) {
    var price = new Price(perGibDay);
    assertThat(Ledger.seconds(price.creditFor(one.max(other)), List.of(1L)))
        .isGreaterThanOrEqualTo(Ledger.seconds(price.creditFor(one.min(other)), List.of(1L)))
        .isNotNegative();
  }

  @Provide
  Arbitrary<BigInteger> uint256() {
    return Arbitraries.bigIntegers().between(BigInteger.ONE, MAX_UINT256);
  }

  @Provide
  Arbitrary<List<Grant>> grants() {
    var seconds =
        Arbitraries.frequencyOf(
            net.jqwik.api.Tuple.of(40, Arbitraries.longs().between(0, 300)),
            net.jqwik.api.Tuple.of(1, Arbitraries.longs().between(0, Long.MAX_VALUE)));
    return Combinators.combine(
            Arbitraries.longs().between(0, 2_000).map(NOON::plusSeconds),
            Arbitraries.of("base", "solana"),
            Arbitraries.longs().between(1, 50),
            seconds)
        .as(Grant::new)
        .list()
        .ofMinSize(1)
        .ofMaxSize(20);
  }
}
