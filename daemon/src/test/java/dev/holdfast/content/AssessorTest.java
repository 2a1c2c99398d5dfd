package dev.holdfast.content;

import static dev.holdfast.content.Claim.Standing.ACCEPTED;
import static dev.holdfast.content.Claim.Standing.REFUNDED;
import static dev.holdfast.content.Claim.Standing.REJECTED;
import static dev.holdfast.content.Claim.Standing.UNDECIDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.chain.Decision;
import dev.holdfast.ledger.ByteSeconds;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AssessorTest {
  private static final long MIB = 1 << 20;
  private static final Instant PAID = Instant.parse("2027-01-01T00:00:00Z");
  private static final Policy POLICY =
      new Policy(
          Duration.ofSeconds(100), Duration.ofDays(7), Duration.ofSeconds(600), 1L << 40, 1000);

  private final Holding pinned = holding(1, MIB, true, PAID.plusSeconds(5), 0);

  @Test
  void nothingIsDecidedBeforeFinality() {
    var claim =
        new Claim(
            1,
            "a",
            1,
            PAID,
            ByteSeconds.of(MIB, 1000),
            Long.MAX_VALUE,
            false,
            true,
            false,
            UNDECIDED,
            null,
            List.of(pinned));
    Assessment result = assess(pinned, 10, claim);
    assertThat(result.state()).isEqualTo(State.PINNED);
    assertThat(result.decisions()).isEmpty();
  }

  @Test
  void anUnconfirmedPaymentIsFetchedAndDoesNotCount() {
    Holding measured = holding(1, MIB, false, null, 0);
    var claim =
        new Claim(
            1,
            "a",
            1,
            PAID,
            ByteSeconds.of(MIB, 1000),
            Long.MAX_VALUE,
            false,
            false,
            false,
            UNDECIDED,
            null,
            List.of(measured));
    Assessment result = assess(measured, 10, claim);
    assertThat(result.state()).isEqualTo(State.CONFIRMING);
    assertThat(result.paidUntil()).isNull();
    assertThat(result.wanted()).isTrue();
    assertThat(result.budget()).isEqualTo(10 * MIB);
  }

  @Test
  void theDateOnTheChainLeavesOutMoneyThatIsGoingBack() {
    Assessment result =
        assess(pinned, 10, claim(1, 5000, REJECTED, pinned), claim(2, 1000, UNDECIDED, pinned));
    assertThat(result.paidUntil()).isEqualTo(PAID.plusSeconds(6000));
    assertThat(result.decisions())
        .isEqualTo(Map.of(2L, new Decision.Accept(MIB, PAID.plusSeconds(1000))));
  }

  @Test
  void aRefundedPaymentLeavesThePeriod() {
    assertThat(
            assess(pinned, 10, claim(1, 5000, REFUNDED, pinned), claim(2, 1000, ACCEPTED, pinned))
                .paidUntil())
        .isEqualTo(PAID.plusSeconds(1000));
  }

  @Test
  void aLaterPaymentStartsAFailedFetchAgain() {
    Holding failed = holding(1, null, false, null, 1);
    assertThat(assess(failed, 10, claim(1, 1000, UNDECIDED, failed)).state())
        .isEqualTo(State.FAILED);

    Assessment again =
        assess(failed, 10, claim(1, 1000, UNDECIDED, failed), claim(2, 1000, UNDECIDED, failed));
    assertThat(again.state()).isEqualTo(State.FETCHING);
    assertThat(again.demand()).isEqualTo(2);
    assertThat(again.decisions()).containsOnlyKeys(1L);
  }

  @Test
  void aPeriodThatPassedDuringOurOwnDelayIsRefunded() {
    Holding late = holding(1, MIB, true, PAID.plusSeconds(2000), 0);
    assertThat(assess(late, 2001, claim(1, 1000, UNDECIDED, late)).decisions().get(1L))
        .isInstanceOfSatisfying(
            Decision.Reject.class, reject -> assertThat(reject.code()).isEqualTo("TOO_LATE"));
    assertThat(assess(pinned, 2001, claim(1, 1000, UNDECIDED, pinned)).decisions().get(1L))
        .isInstanceOf(Decision.Accept.class);
  }

  @Test
  void paidContentWithALostCopyIsNotPinnedAndIsRepairedAtAnyCost() {
    Holding damaged = holding(1, MIB, false, PAID, 0);
    Assessment result = assess(damaged, 999, claim(1, 1000, ACCEPTED, damaged));
    assertThat(result.state()).isEqualTo(State.FETCHING);
    assertThat(result.wanted()).isTrue();
    assertThat(result.budget()).isEqualTo(Long.MAX_VALUE);
    assertThat(assess(damaged, 1000, claim(1, 1000, ACCEPTED, damaged)).protectedNow()).isFalse();
  }

  @Test
  void aDescriptorsMembersShareOneBudgetAndGoOneAtATime() {
    Holding first = holding(2, null, false, null, 0);
    Holding second = holding(3, null, false, null, 0);
    Claim claim = claim(1, 1000, UNDECIDED, pinned, first, second);

    assertThat(assess(first, 10, claim).budget()).isEqualTo(9 * MIB - 65_536);
    assertThat(assess(first, 10, claim).wanted()).isTrue();
    assertThat(assess(second, 10, claim).wanted()).isFalse();
    assertThat(assess(second, 10, claim).protectedNow()).isTrue();
    assertThat(assess(pinned, 10, claim).state()).isEqualTo(State.FETCHING);
  }

  private static Assessment assess(Holding content, long secondsAfterPayment, Claim... claims) {
    return Assessor.assess(POLICY, content, List.of(claims), PAID.plusSeconds(secondsAfterPayment));
  }

  private static Claim claim(long id, long mibSeconds, Claim.Standing standing, Holding... roots) {
    Reason rejection = standing == REJECTED || standing == REFUNDED ? Reason.REFUNDED : null;
    return new Claim(
        id,
        "a",
        id,
        PAID,
        ByteSeconds.of(MIB, mibSeconds),
        Long.MAX_VALUE,
        roots.length > 1,
        true,
        true,
        standing,
        rejection,
        List.of(roots));
  }

  private static Holding holding(
      long id, Long size, boolean complete, Instant pinnedAt, long failedDemand) {
    Reason failure = failedDemand == 0 ? null : Reason.unavailable(Duration.ofSeconds(1));
    return new Holding(
        id, "cid" + id, size, complete, pinnedAt, failure, failedDemand, true, null, null, null);
  }
}
