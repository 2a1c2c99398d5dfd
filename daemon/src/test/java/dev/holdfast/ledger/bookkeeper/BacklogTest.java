package dev.holdfast.ledger.bookkeeper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Progress;
import dev.holdfast.ledger.journal.Purpose;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** More payments at once than are noted one by one. */
@Tag("stack")
class BacklogTest {
  private static final int EVENTS = 7_500;

  private final Books books = new Books();
  private final List<String> cids = Stream.generate(Books::newCid).limit(EVENTS).toList();

  @AfterEach
  void close() {
    books.close();
  }

  @Test
  void theLedgerSeesEachPaymentAndUntilThenItsRootIsMarked() {
    confirm(IntStream.range(0, EVENTS).mapToObj(this::payment));

    assertThat(column("cid FROM unseen_change").stream().sorted())
        .isEqualTo(cids.stream().sorted().toList());
    assertThat(column("id FROM chain_change")).hasSize(500);

    books.review();

    assertThat(column("cid FROM content WHERE state = 'fetching' ORDER BY id")).isEqualTo(cids);
    assertThat(column("cid FROM unseen_change")).isEmpty();
  }

  @Test
  void refundsAndBadCidsInABacklogAreSeen() {
    String earlier = Books.newCid();
    String id = books.pay(earlier, 1);
    books.review();
    confirm(
        Stream.concat(
            Stream.of(
                new JournalEntry.Refunded(id, "late"), paid("bad", Purpose.pin("nonsense", false))),
            IntStream.range(0, 1_200).mapToObj(this::payment)));
    books.review();

    assertThat(column("cid FROM content WHERE state = 'failed'")).containsExactly(earlier);
    assertThat(column("payment_id FROM payment WHERE decision_code = 'INVALID_CID'"))
        .containsExactly("bad");
  }

  @Test
  void aForkThatCutsABacklogLeavesOnlyWhatIsStillPaidWanted() {
    confirm(IntStream.range(0, 2_000).mapToObj(this::payment));
    books.write("evm", writer -> writer.dropAfter(300));
    books.review();

    assertThat(column("cid FROM content WHERE wanted ORDER BY id")).isEqualTo(cids.subList(0, 300));
  }

  private JournalEntry.Fact payment(int n) {
    return paid("" + n, Purpose.pin(cids.get(n), false));
  }

  private static JournalEntry.Fact paid(String id, Purpose purpose) {
    return new JournalEntry.Paid(
        id,
        "payer",
        "payer",
        Books.TOKEN,
        BigInteger.ONE,
        ByteSeconds.of(1 << 20, 86_400),
        purpose);
  }

  private void confirm(Stream<JournalEntry.Fact> facts) {
    books.write(
        "evm",
        writer -> {
          var last = new AtomicLong(writer.lastPosition());
          Instant now = books.clock.instant();
          writer.putBacklog(
              facts
                  .map(
                      fact ->
                          new JournalEntry(
                              last.incrementAndGet(), 1, "tx", now, fact.toString(), fact))
                  .toList());
          writer.advance(new Progress(1, 1, 1, last.get(), last.get(), now));
        });
  }

  private List<String> column(String query) {
    return books.jdbi().withHandle(db -> db.select("SELECT " + query).mapTo(String.class).list());
  }
}
