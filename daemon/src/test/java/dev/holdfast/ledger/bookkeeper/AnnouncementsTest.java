package dev.holdfast.ledger.bookkeeper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.JournalWriter;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.cid.Cid;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class AnnouncementsTest {
  private static final Books BOOKS = new Books();

  private final String cid = Books.newCid();

  @AfterAll
  static void closeDatabase() {
    BOOKS.close();
  }

  private List<String> news() {
    return BOOKS.news(cid);
  }

  private static void skipDays(int days) {
    BOOKS.clock.skip(Duration.ofDays(days));
  }

  @Test
  void eachTurnOfALifeIsAnnouncedOnce() {
    BOOKS.pay(cid, 10);
    assertThat(news()).isEmpty();
    BOOKS.clock.skip(Duration.ofMinutes(3));
    BOOKS.complete(cid);
    assertThat(news()).containsExactly("pinned");
    assertThat(BOOKS.timesToPin.getLast()).hasMinutes(3);

    skipDays(7);
    assertThat(news()).isEmpty();
    skipDays(1);
    assertThat(news()).containsExactly("expiring");
    assertThat(news()).isEmpty();

    BOOKS.pay(cid, 10);
    assertThat(news()).isEmpty();
    skipDays(10);
    assertThat(news()).containsExactly("expiring");
    skipDays(2);
    assertThat(news()).containsExactly("expired");

    BOOKS.pay(cid, 10);
    assertThat(news()).containsExactly("pinned");
  }

  @Test
  void aRepairABlockOrASecondLookIsNoNews() {
    BOOKS.pay(cid, 1);
    BOOKS.complete(cid);
    assertThat(news()).containsExactly("pinned", "expiring");

    for (String change :
        List.of(
            "replicated = false",
            "replicated = true",
            "blocked = 'x'",
            "blocked = NULL",
            "size = size")) {
      BOOKS.observe(cid, change);
      assertThat(news()).as(change).isEmpty();
    }
    skipDays(1);
    assertThat(news()).containsExactly("expired");
    BOOKS.observe(cid, "replicated = false, archived = false, pinned_at = NULL");
    assertThat(news()).isEmpty();
  }

  @Test
  void eachPaymentFailsOnceAndItsRefundIsAnnouncedWhenFinalEvenThroughARescan() {
    String payment = BOOKS.pay(cid, 1);
    BOOKS.fail(cid, "UNAVAILABLE");
    assertThat(news()).containsExactly("failed");
    BOOKS.makeFinal("evm");
    assertThat(news()).isEmpty();

    BOOKS.put("evm", new JournalEntry.Refunded(payment, "UNAVAILABLE"));
    assertThat(news()).isEmpty();
    BOOKS.makeFinal("evm");
    assertThat(news()).containsExactly("refunded");

    BOOKS.write("evm", JournalWriter::resume);
    assertThat(news()).isEmpty();
    BOOKS.makeFinal("evm");
    assertThat(news()).isEmpty();

    BOOKS.pay(cid, 1);
    BOOKS.fail(cid, "UNAVAILABLE");
    assertThat(news()).containsExactly("failed");
  }

  @Test
  void aPrepaidDrawThatGuessedTooLowIsNeitherAFailureNorARefund() {
    String draw = BOOKS.pay("balance", 1, new Purpose.Keep(Cid.parse(cid), 86_400));
    BOOKS.makeFinal("balance");
    BOOKS.fail(cid, "UNDERPAID");
    assertThat(news()).isEmpty();
    BOOKS.put("balance", new JournalEntry.Refunded(draw, "UNDERPAID"));
    BOOKS.makeFinal("balance");
    assertThat(news()).isEmpty();
  }

  @Test
  void aRecoveredDatabaseAnnouncesOnlyWhatHappensNext() {
    BOOKS.put("evm", new JournalEntry.Refunded(BOOKS.pay(cid, 5), "UNAVAILABLE"));
    BOOKS.pay(cid, 1);
    BOOKS.makeFinal("evm");
    BOOKS.execute(
        "INSERT INTO content (cid, size, archived, pinned_at) VALUES (?, 1048576, true, 'epoch')",
        cid);
    BOOKS
        .jdbi()
        .useHandle(db -> Announcements.skipHistory(db, BOOKS.clock.instant().plus(Books.LEAD)));

    assertThat(news()).isEmpty();
    BOOKS.complete(cid);
    assertThat(news()).isEmpty();
    skipDays(1);
    assertThat(news()).containsExactly("expired");
  }
}
