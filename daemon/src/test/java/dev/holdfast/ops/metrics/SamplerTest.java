package dev.holdfast.ops.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.chain.evm.EvmChains;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.bookkeeper.Books;
import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.ledger.journal.Escrow;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.JournalWriter;
import dev.holdfast.platform.http.Listening;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class SamplerTest {
  private static final String CHAIN =
      "{chain_id: 1, rpc: 'http://127.0.0.1:1', registry: '0x%s'}".formatted("1".repeat(40));

  private final MeterRegistry meters = new SimpleMeterRegistry();

  private double gauge(String name, String... tags) {
    return meters.get("holdfast." + name).tags(tags).gauge().value();
  }

  @Test
  void theSharedSeriesFollowAPaymentFromEscrowToItsRefund() {
    Clock clock = Clock.systemUTC();
    PaymentSource chain = Listening.settings(CHAIN, it -> EvmChains.read("evm", it, clock));
    try (var books = new Books()) {
      var sampler = new Sampler(books.jdbi(), List.of(chain), meters, clock);
      String cid = Books.newCid();
      books.put("evm", new JournalEntry.Accepted(books.pay(Books.newCid(), 100)));
      String failing = books.pay(cid, 3);
      books.makeFinal("evm");
      books.review();
      books.execute("UPDATE keeper_task SET queued_at = now() - interval '1 hour'");
      books.execute("UPDATE chain_event SET time = now() - interval '1 hour'");
      books.jdbi().useHandle(Escrow::moveMarks);
      sampler.step();
      assertThat(gauge("chain.payments")).isEqualTo(2);
      assertThat(gauge("queue.waiting")).isEqualTo(2);
      assertThat(gauge("queue.oldest.seconds")).isGreaterThanOrEqualTo(3600);
      assertThat(gauge("escrow.payments")).isEqualTo(1);
      assertThat(gauge("escrow.amount", "token", Books.TOKEN)).isEqualTo(3);
      assertThat(gauge("escrow.oldest.seconds")).isGreaterThanOrEqualTo(3600);
      assertThat(gauge("settlement.oldest.seconds")).isZero();

      books.fail(cid, "UNAVAILABLE");
      books.review();
      books.execute(
          "INSERT INTO solana_refund (event_id, created_at, obstacle) SELECT event_id, now(), 'frozen' FROM decision");
      books.jdbi().useHandle(Escrow::moveMarks);
      sampler.step();
      assertThat(gauge("refunds.owed")).isEqualTo(1);
      assertThat(gauge("refunds.obstructed")).isEqualTo(1);
      assertThat(gauge("settlement.oldest.seconds")).isPositive();

      books.put("evm", new JournalEntry.Refunded(failing, "UNAVAILABLE"));
      books.jdbi().useHandle(Escrow::moveMarks);
      sampler.step();
      assertThat(gauge("refunds.owed")).isZero();
      assertThat(gauge("escrow.payments")).as("the refund is not final").isEqualTo(1);

      books.makeFinal("evm");
      books.write("evm", writer -> writer.halt("a final block is gone"));
      books.jdbi().useHandle(db -> Maintenance.endAfter(db, Duration.ofHours(1)));
      books.jdbi().useHandle(Escrow::moveMarks);
      sampler.step();
      assertThat(gauge("escrow.amount", "token", Books.TOKEN)).isZero();
      assertThat(gauge("chain.halted")).isEqualTo(1);
      assertThat(gauge("maintenance")).isEqualTo(1);

      books.write("evm", JournalWriter::resume);
      books.jdbi().useHandle(Escrow::moveMarks);
      sampler.step();
      assertThat(gauge("escrow.payments")).as("nothing is final in a rescan").isEqualTo(2);
    }
  }
}
