package dev.holdfast.ledger.bookkeeper;

import static dev.holdfast.ledger.bookkeeper.CoveringPayment.Standing.ACCEPTED;
import static dev.holdfast.ledger.bookkeeper.CoveringPayment.Standing.REFUNDED;
import static dev.holdfast.ledger.bookkeeper.CoveringPayment.Standing.REJECTED;
import static dev.holdfast.ledger.bookkeeper.CoveringPayment.Standing.UNDECIDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.content.Assessment;
import dev.holdfast.ledger.content.ObservedRoot;
import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.policy.Reason;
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

  private final ObservedRoot pinned = observed(1, MIB, true, PAID.plusSeconds(5), 0);

  @Test
  void nothingIsDecidedBeforeFinality() {
    var payment =
        new CoveringPayment(
            1,
            "payment",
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
    Assessment result = assess(pinned, 10, payment);
    assertThat(result.state()).isEqualTo(State.PINNED);
    assertThat(result.decisions()).isEmpty();
  }

  @Test
  void anUnconfirmedPaymentIsFetchedAndDoesNotCount() {
    ObservedRoot measured = observed(1, MIB, false, null, 0);
    var payment =
        new CoveringPayment(
            1,
            "payment",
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
    Assessment result = assess(measured, 10, payment);
    assertThat(result.state()).isEqualTo(State.CONFIRMING);
    assertThat(result.paidUntil()).isNull();
    assertThat(result.wanted()).isTrue();
    assertThat(result.budget()).isEqualTo(10 * MIB);
  }

  @Test
  void theDateOnTheChainLeavesOutMoneyThatIsGoingBack() {
    Assessment result =
        assess(pinned, 10, payment(1, 5000, REJECTED, pinned), payment(2, 1000, UNDECIDED, pinned));
    assertThat(result.paidUntil()).isEqualTo(PAID.plusSeconds(6000));
    assertThat(result.decisions())
        .isEqualTo(Map.of(2L, new Decision.Accept(MIB, PAID.plusSeconds(1000))));
  }

  @Test
  void aRefundedPaymentLeavesThePeriod() {
    assertThat(
            assess(
                    pinned,
                    10,
                    payment(1, 5000, REFUNDED, pinned),
                    payment(2, 1000, ACCEPTED, pinned))
                .paidUntil())
        .isEqualTo(PAID.plusSeconds(1000));
  }

  @Test
  void aLaterPaymentStartsAFailedFetchAgain() {
    ObservedRoot failed = observed(1, null, false, null, 1);
    assertThat(assess(failed, 10, payment(1, 1000, UNDECIDED, failed)).state())
        .isEqualTo(State.FAILED);

    Assessment again =
        assess(
            failed, 10, payment(1, 1000, UNDECIDED, failed), payment(2, 1000, UNDECIDED, failed));
    assertThat(again.state()).isEqualTo(State.FETCHING);
    assertThat(again.demand()).isEqualTo(2);
    assertThat(again.decisions()).containsOnlyKeys(1L);
  }

  @Test
  void aPeriodThatPassedDuringOurOwnDelayIsRefunded() {
    ObservedRoot late = observed(1, MIB, true, PAID.plusSeconds(2000), 0);
    assertThat(assess(late, 2001, payment(1, 1000, UNDECIDED, late)).decisions().get(1L))
        .isInstanceOfSatisfying(
            Decision.Reject.class, reject -> assertThat(reject.code()).isEqualTo("TOO_LATE"));
    assertThat(assess(pinned, 2001, payment(1, 1000, UNDECIDED, pinned)).decisions().get(1L))
        .isInstanceOf(Decision.Accept.class);
  }

  @Test
  void paidContentWithALostCopyIsNotPinnedAndIsRepairedAtAnyCost() {
    ObservedRoot damaged = observed(1, MIB, false, PAID, 0);
    Assessment result = assess(damaged, 999, payment(1, 1000, ACCEPTED, damaged));
    assertThat(result.state()).isEqualTo(State.FETCHING);
    assertThat(result.wanted()).isTrue();
    assertThat(result.budget()).isEqualTo(Long.MAX_VALUE);
    assertThat(assess(damaged, 1000, payment(1, 1000, ACCEPTED, damaged)).protectedNow()).isFalse();
  }

  @Test
  void aDescriptorsMembersShareOneBudgetAndGoOneAtATime() {
    ObservedRoot first = observed(2, null, false, null, 0);
    ObservedRoot second = observed(3, null, false, null, 0);
    CoveringPayment payment = payment(1, 1000, UNDECIDED, pinned, first, second);

    assertThat(assess(first, 10, payment).budget()).isEqualTo(9 * MIB - 65_536);
    assertThat(assess(first, 10, payment).wanted()).isTrue();
    assertThat(assess(second, 10, payment).wanted()).isFalse();
    assertThat(assess(second, 10, payment).protectedNow()).isTrue();
    assertThat(assess(pinned, 10, payment).state()).isEqualTo(State.FETCHING);
  }

  private static Assessment assess(
      ObservedRoot content, long secondsAfterPayment, CoveringPayment... payments) {
    return Assessor.assess(
        POLICY, content, List.of(payments), PAID.plusSeconds(secondsAfterPayment));
  }

  private static CoveringPayment payment(
      long id, long mibSeconds, CoveringPayment.Standing standing, ObservedRoot... roots) {
    Reason rejection = standing == REJECTED || standing == REFUNDED ? Reason.REFUNDED : null;
    return new CoveringPayment(
        id,
        "payment",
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

  private static ObservedRoot observed(
      long id, Long size, boolean complete, Instant pinnedAt, long failedDemand) {
    Reason failure = failedDemand == 0 ? null : Reason.unavailable(Duration.ofSeconds(1));
    return new ObservedRoot(
        id, "cid" + id, size, complete, pinnedAt, failure, failedDemand, true, null, null, null);
  }
}
