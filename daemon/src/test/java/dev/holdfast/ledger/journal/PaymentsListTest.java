package dev.holdfast.ledger.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.platform.db.Page;
import dev.holdfast.platform.db.Paging;
import dev.holdfast.testchain.Postgres;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Lists over more rows than a chain could make in a test's time. */
@Tag("stack")
class PaymentsListTest {
  private final Database database =
      new Database(DatabaseSettings.of(Postgres.shared().newDatabase()));
  private final Payments payments = new Payments(database.jdbi());

  @BeforeEach
  void seed() {
    database.migrate();
    run(
        """
        INSERT INTO chain (name, identity, escrow, confirmed_position, final_position) VALUES ('sol', 'sol', false, 30001, 30001);
        INSERT INTO chain_event (chain, position, block, transaction, time, fingerprint, kind, payment_id, payer, refund_to, token, amount, byte_seconds)
        SELECT 'sol', n, n, n, now(), n, 'pin', n, CASE WHEN n % 10 = 0 THEN 'few' ELSE 'many' END, 'to', 'SOL', 1, 1 FROM generate_series(1, 30000) n;
        INSERT INTO decision (event_id, accept, closed)
        SELECT id, position NOT IN (5, 6), position <> 5 FROM chain_event WHERE position <> 20000;
        INSERT INTO chain_event (chain, position, block, transaction, time, fingerprint, kind, payment_id)
        VALUES ('sol', 30001, 30001, 'refund', now(), 'refund', 'refunded', '6');
        ANALYZE
        """);
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void aLongListIsEstimatedAndSaysSo() {
    Page<Payment> many = list(Optional.of("many"), Optional.empty());
    Page<Payment> few = list(Optional.of("few"), Optional.empty());

    assertThat(many.estimated()).isTrue();
    assertThat(many.count()).isBetween(25_000L, 29_000L);
    assertThat(few.estimated()).isFalse();
    assertThat(few.count()).isEqualTo(3_000);
  }

  @Test
  void pagesHoldEveryMatchOnceWhetherCountedOrEstimated() {
    assertThat(allPagesOf("few")).isEqualTo(newestFirst(n -> n % 10 == 0));
    assertThat(allPagesOf("many")).isEqualTo(newestFirst(n -> n % 10 != 0));
    assertThat(allPagesOf("nobody")).isEmpty();
  }

  private List<String> allPagesOf(String payer) {
    var ids = new ArrayList<String>();
    for (String next = "" + Long.MAX_VALUE; next != null; ) {
      Page<Payment> page =
          payments.list(
              filter(Optional.of(payer), Optional.empty()),
              new Paging(1_000, Long.parseLong(next)));
      assertThat(page.results().size()).isEqualTo(payer.equals("nobody") ? 0 : 1_000);
      page.results().forEach(payment -> ids.add(payment.id()));
      next = page.next();
    }
    return ids;
  }

  private static List<String> newestFirst(IntPredicate matches) {
    return IntStream.rangeClosed(1, 30_000)
        .filter(matches)
        .mapToObj(Integer::toString)
        .toList()
        .reversed();
  }

  @Test
  void acceptedPaymentsAreEstimatedAsTheCommonKind() {
    var accepted = filter(Optional.empty(), Optional.of("accepted"));

    assertThat(payments.list(accepted, new Paging(50, Long.MAX_VALUE)).count())
        .isBetween(27_000L, 30_000L);
    assertThat(payments.list(accepted, new Paging(50, 8)).results())
        .map(Payment::id)
        .containsExactly("7", "4", "3", "2", "1");
  }

  @Test
  void theMarkHidesNoPaymentThatIsStillOpen() {
    database.jdbi().useHandle(Escrow::moveMarks);

    assertThat(
            database
                .jdbi()
                .<Long, RuntimeException>withHandle(
                    db ->
                        db.select("SELECT position FROM escrow_mark WHERE chain = 'sol'")
                            .mapTo(Long.class)
                            .one()))
        .isEqualTo(19_999);
    assertThat(withStatus("escrowed")).containsExactly("20000", "5");
    assertThat(withStatus("owed")).containsExactly("5");
    assertThat(withStatus("refunded")).containsExactly("6");
  }

  private List<String> withStatus(String status) {
    return list(Optional.empty(), Optional.of(status)).results().stream().map(Payment::id).toList();
  }

  private Page<Payment> list(Optional<String> payer, Optional<String> status) {
    return payments.list(filter(payer, status), new Paging(50, Long.MAX_VALUE));
  }

  private static Payments.Filter filter(Optional<String> payer, Optional<String> status) {
    return new Payments.Filter(
        Optional.empty(), payer, Optional.empty(), Optional.empty(), Optional.empty(), status);
  }

  private void run(String sql) {
    database.jdbi().useHandle(db -> db.createScript(sql).execute());
  }
}
