package dev.holdfast.ledger.bookkeeper;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.temporal.ChronoUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.holdfast.ledger.journal.JournalEntry;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** How long content outlasts its period, with a grace period of seven days. */
@Tag("stack")
class GraceTest {
  @AutoClose private final Books books = new Books();
  private String cid = Books.newCid();
  private String first;

  @BeforeEach
  void letAFirstPeriodOfOneDayEnd() {
    first = books.pay(cid, 1);
    books.makeFinal("evm");
    books.complete(cid);
    books.observe(cid, "stored = true");
    pass(ofDays(1));
    assertThatReleaseIsIn(ofDays(7));
  }

  @Test
  void aShortRevivalAddsWhatItBoughtToTheGraceThatWasLeft() {
    pass(ofDays(5));
    keepFor(1);

    assertThatReleaseIsIn(ofDays(3));
  }

  @Test
  void revivalsAtTheLastMomentDoNotAddUpToMore() {
    pass(ofDays(7));
    for (int round = 0; round < 3; round++) {
      keepFor(1);
      assertThatReleaseIsIn(ofDays(1));
      pass(ofDays(1));
    }
  }

  @Test
  void aLongRevivalEarnsAWholeGracePeriodAndNoMore() {
    pass(ofDays(6));
    keepFor(30);

    assertThatReleaseIsIn(ofDays(7));
  }

  @Test
  void aRevivalThatIsRefundedEarnsNone() {
    pass(ofDays(6));
    String id = books.pay(cid, 30);
    pass(ofHours(1));
    books.put("evm", new JournalEntry.Refunded(id, "WITHDRAWN"));
    books.review();

    assertThatReleaseIsIn(ofHours(23));
  }

  @Test
  void aRevivalWhileDeletionIsOverdueStillEarnsItsGrace() {
    pass(ofDays(20));
    keepFor(2);

    assertThatReleaseIsIn(ofDays(2));
  }

  @Test
  void releasedContentStartsAfresh() {
    pass(ofDays(8));
    books.observe(cid, "archived = false, replicated = false, pinned_at = NULL");
    books.pay(cid, 1);
    books.makeFinal("evm");
    books.complete(cid);
    pass(ofDays(1));

    assertThatReleaseIsIn(ofDays(7));
  }

  @Test
  void refundingAnEarlierPaymentTakesNothingFromARevival() {
    pass(ofDays(5));
    books.put("evm", new JournalEntry.Refunded(first, "BY_HAND"));
    keepFor(1);

    assertThatReleaseIsIn(ofDays(3));
  }

  @Test
  void theFirstPaymentThatIsAcceptedEarnsAWholeGracePeriodAfterOneThatWasNot() {
    cid = Books.newCid();
    String refunded = books.pay(cid, 1);
    books.complete(cid);
    books.observe(cid, "stored = true");
    books.put("evm", new JournalEntry.Refunded(refunded, "UNAVAILABLE"));
    pass(Duration.ZERO);
    pass(ofDays(5));
    keepFor(1);

    assertThatReleaseIsIn(ofDays(7));
  }

  private void keepFor(int days) {
    books.pay(cid, days);
    books.makeFinal("evm");
    pass(ofDays(days));
  }

  private void pass(Duration time) {
    books.review();
    books.clock.skip(time.plusSeconds(1));
    books.review();
  }

  private void assertThatReleaseIsIn(Duration time) {
    Instant due =
        books
            .jdbi()
            .withHandle(
                db ->
                    db.select(
                            "SELECT due_at FROM keeper_task JOIN content ON id = content_id WHERE cid = ?",
                            cid)
                        .mapTo(Instant.class)
                        .one());
    assertThat(due).isCloseTo(books.clock.instant().plus(time), within(1, MINUTES));
  }
}
