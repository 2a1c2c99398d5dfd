package dev.holdfast.proof.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.proof.receipt.Receipt;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Timing that a running stack cannot be made to hold still for. */
class RecountTest {
  private static final Cid CID = Cid.of(Codec.RAW, new byte[1]);
  private static final Cid DESCRIPTOR = Cid.of(Codec.RAW, new byte[2]);
  private static final Instant NOW = Instant.parse("2027-01-01T00:00:00Z");

  @Test
  void aPaymentShortOfConfirmationsMayBeAbsent() {
    Recount recount = recount(paid(CID, 5), false);

    assertThat(recount.checks()).noneMatch(check -> check.result() == Check.Result.FAIL);
    assertThat(recount.checks()).anyMatch(check -> check.detail().contains("too new"));
  }

  @Test
  void onlyARecentOmissionIsWorthWaitingFor() {
    assertThat(recount(paid(CID, 5), true).mayCatchUp()).isTrue();

    Recount old = recount(paid(CID, 4000), true);
    assertThat(old.mayCatchUp()).isFalse();
    assertThat(old.checks().getFirst().result()).isEqualTo(Check.Result.FAIL);
  }

  @Test
  void aDescriptorMayBeRefusedOnlyOnceItsTimeHasRun() {
    ChainPayment payment = paid(DESCRIPTOR, 100);
    long time = payment.time().getEpochSecond();

    assertThat(recount(payment, true, new Receipt.Grant("evm", "1", time, 50)).checks())
        .extracting(Check::result)
        .containsExactly(Check.Result.PASS, Check.Result.UNKNOWN, Check.Result.PASS);
    assertThat(recount(payment, true, new Receipt.Grant("evm", "1", time, 500)).checks())
        .extracting(Check::result)
        .startsWith(Check.Result.FAIL);
  }

  @Test
  void membersAreOwedOnlyWhileAPaymentWithParseForThisCidRuns() {
    assertThat(owesMembers(new Purpose.Pin(CID, true), 500)).isTrue();
    assertThat(owesMembers(new Purpose.Pin(CID, true), 50)).isFalse();
    assertThat(owesMembers(new Purpose.Pin(CID, false), 500)).isFalse();
    assertThat(owesMembers(new Purpose.Pin(DESCRIPTOR, true), 500)).isFalse();
  }

  private static boolean owesMembers(Purpose.Pin pin, long seconds) {
    ChainPayment payment = paid(pin, 100);
    var grant = new Receipt.Grant("evm", "1", payment.time().getEpochSecond(), seconds);
    return recount(payment, true, grant).owesMembers();
  }

  private static ChainPayment paid(Cid root, long secondsAgo) {
    return paid(new Purpose.Pin(root, root.equals(DESCRIPTOR)), secondsAgo);
  }

  private static ChainPayment paid(Purpose.Pin pin, long secondsAgo) {
    var paid =
        new JournalEntry.Paid("1", "a", "a", "t", BigInteger.ONE, ByteSeconds.of(1 << 20, 99), pin);
    var event = new JournalEntry(1, 1, "0x1", NOW.minusSeconds(secondsAgo), "f", paid);
    return ChainPayment.bearingOn(CID, "evm", true, List.of(event), _ -> true).getFirst();
  }

  private static Recount recount(ChainPayment payment, boolean due, Receipt.Grant... grants) {
    long until = Stream.of(grants).mapToLong(grant -> grant.time() + grant.duration()).sum();
    var receipt =
        new Receipt(
            CID.toString(),
            "pinned",
            1,
            until,
            List.of(grants),
            1,
            0,
            "0x" + "0".repeat(64),
            0,
            0,
            "");
    var inquiry =
        new Inquiry(
            CID,
            "",
            Optional.empty(),
            List.of(),
            Optional.empty(),
            List.of(),
            false,
            Duration.ZERO);
    var expired =
        new Blocks(
            _ -> {
              throw new Remote.Refused(402, "expired");
            });
    var recount = new Recount(inquiry, receipt, new Descriptors(expired), NOW);
    recount.run(List.of(payment), _ -> true, due ? Set.of(payment.key()) : Set.of());
    return recount;
  }
}
