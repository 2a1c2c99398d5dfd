package dev.holdfast.ops.metrics;

import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.ledger.journal.Escrow;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jdbi.v3.core.Handle;

/** The payments in one source's escrow that have no final outcome. */
final class EscrowGauges {

  private final MeterRegistry meters;
  private final String chain;
  private final Set<String> tokens = new HashSet<>();
  private volatile List<Escrow.Held> open = List.of();

  EscrowGauges(MeterRegistry meters, String chain) {
    this.meters = meters;
    this.chain = chain;
    gauge("holdfast.escrow.payments", () -> open.stream().mapToLong(Escrow.Held::payments).sum());
    gauge("holdfast.escrow.oldest.seconds", () -> most(Escrow.Held::oldest));
    gauge("holdfast.settlement.oldest.seconds", () -> most(Escrow.Held::decided));
    show(EvmAddress.NATIVE);
  }

  void read(Handle db) {
    open = Escrow.held(db, chain);
    open.forEach(each -> show(each.token()));
  }

  private void show(String token) {
    if (tokens.add(token)) {
      gauge(
          "holdfast.escrow.amount",
          () -> most(each -> each.token().equals(token) ? each.amount() : 0),
          "token",
          token);
    }
  }

  private double most(ToDoubleFunction<Escrow.Held> value) {
    return open.stream().mapToDouble(value).reduce(0, Math::max);
  }

  private void gauge(String name, Supplier<Number> value, String... tags) {
    Gauge.builder(name, value).tag("chain", chain).tags(tags).register(meters);
  }
}
