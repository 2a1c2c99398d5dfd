package dev.holdfast.ledger.bookkeeper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Payment;
import dev.holdfast.ledger.journal.Payments;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.cid.Cid;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Without escrow a rejected payment stays in the fold, so it must not be refunded once it counts.
 */
@Tag("stack")
class TimeOrRefundTest {
  @AutoClose private final Books books = new Books();
  private final String cid = Books.newCid();

  @BeforeEach
  void addATreasury() {
    books.execute("INSERT INTO chain (name, identity, escrow) VALUES ('sol', 'sol', false)");
  }

  @Test
  void anOwedPaymentIsAcceptedOnceItsContentIsPinned() {
    String owed = rejected("sol");
    pinByAnotherPayment();

    assertThat(payment("sol", owed).status()).isEqualTo("accepted");
    assertThat(payment("sol", owed).reasonCode()).isNull();
    assertThat(new Decisions(books.jdbi()).unsettled("sol")).isZero();
    assertThat(sign(owed)).as("a sender that planned the refund before").isFalse();
  }

  @Test
  void aSignedRefundGoesAheadUnlessItLapses() {
    String owed = rejected("sol");
    assertThat(sign(owed)).isTrue();
    pinByAnotherPayment();
    assertThat(payment("sol", owed).refundOwed()).isTrue();

    books
        .jdbi()
        .useHandle(
            db ->
                Decisions.overturn(
                    db, Map.of(row(owed), new Decision.Accept(1, books.clock.instant()))));
    assertThat(payment("sol", owed).refundOwed()).as("a review that began before").isTrue();

    books.jdbi().useHandle(db -> Decisions.refundLapsed(db, row(owed)));
    books.review();
    assertThat(payment("sol", owed).status()).isEqualTo("accepted");
  }

  @Test
  void aPaymentWhoseTimeHasPassedStaysOwed() {
    String owed = rejected("sol");
    books.clock.skip(Duration.ofDays(49));
    pinByAnotherPayment();

    assertThat(payment("sol", owed).refundOwed()).isTrue();
  }

  @Test
  void aPaymentForBlockedContentStaysOwed() {
    String owed = rejected("sol");
    books.observe(cid, "blocked = 'no'");
    books.complete(cid);
    books.review();

    assertThat(payment("sol", owed).refundOwed()).isTrue();
  }

  @Test
  void aRejectionInEscrowStands() {
    String owed = rejected("evm");
    pinByAnotherPayment();

    assertThat(payment("evm", owed).refundOwed()).isTrue();
  }

  @Test
  void aPaymentThatBuysNothingStaysOwed() {
    pinByAnotherPayment();
    String dust = books.pay("sol", 0, new Purpose.Pin(Cid.parse(cid), false));
    books.makeFinal("sol");
    books.review();

    assertThat(payment("sol", dust).refundOwed()).isTrue();
  }

  private String rejected(String source) {
    String id = books.pay(source, 49, new Purpose.Pin(Cid.parse(cid), false));
    books.makeFinal(source);
    books.fail(cid, "UNAVAILABLE");
    books.review();
    assertThat(payment(source, id).refundOwed()).isTrue();
    return id;
  }

  private void pinByAnotherPayment() {
    books.pay(cid, 1);
    books.complete(cid);
    books.review();
  }

  private boolean sign(String id) {
    return books.jdbi().withHandle(db -> Decisions.refundSigned(db, row(id)));
  }

  private long row(String id) {
    return books
        .jdbi()
        .withHandle(
            db ->
                db.select("SELECT event_id FROM payment WHERE payment_id = ?", id)
                    .mapTo(long.class)
                    .one());
  }

  private Payment payment(String source, String id) {
    return new Payments(books.jdbi()).find(source, id).orElseThrow();
  }
}
