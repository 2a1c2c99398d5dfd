package dev.holdfast.ops.metrics;

import dev.holdfast.chain.evm.EvmAddress;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jdbi.v3.core.Handle;

/**
 * The payments in one chain's escrow that have no final outcome. Only the history from the oldest
 * of them on is read, and the acceptance window keeps that short.
 */
final class EscrowGauges {
  private static final String OPEN =
      """
      SELECT token, count(*) AS payments, sum(amount) AS amount, min(position) AS first,
        extract(epoch FROM now() - min(time)) AS oldest, extract(epoch FROM now() - min(decided_at)) AS decided
      FROM chain_event e LEFT JOIN decision d ON d.event_id = e.id
      WHERE chain = :chain AND position > :mark AND kind IN ('pin', 'parse', 'invalid')
        AND ((SELECT position FROM chain_event o
          WHERE o.chain = :chain AND o.payment_id = e.payment_id AND o.outcome) <= :final) IS NOT TRUE
      GROUP BY token
      """;

  private record Open(
      String token, long payments, double amount, long first, double oldest, double decided) {}

  private record Bounds(long mark, long finalPosition) {}

  private final MeterRegistry meters;
  private final String chain;
  private final Set<String> tokens = new HashSet<>();
  private volatile List<Open> open = List.of();

  EscrowGauges(MeterRegistry meters, String chain) {
    this.meters = meters;
    this.chain = chain;
    gauge("holdfast.escrow.payments", () -> open.stream().mapToLong(Open::payments).sum());
    gauge("holdfast.escrow.oldest.seconds", () -> most(Open::oldest));
    gauge("holdfast.settlement.oldest.seconds", () -> most(Open::decided));
    show(EvmAddress.NATIVE);
  }

  void read(Handle db) {
    // A rescan makes nothing final, and so takes the mark back.
    Bounds bounds =
        db.select(
                """
                SELECT least(coalesce(position, 0), final_position), final_position
                FROM chain LEFT JOIN escrow_mark ON chain = name WHERE name = ?
                """,
                chain)
            .map((row, _) -> new Bounds(row.getLong(1), row.getLong(2)))
            .one();
    open =
        db.createQuery(OPEN)
            .bind("chain", chain)
            .bind("mark", bounds.mark())
            .bind("final", bounds.finalPosition())
            .map((row, _) -> open(row))
            .list();
    open.forEach(each -> show(each.token()));
    db.execute(
        """
        INSERT INTO escrow_mark VALUES (?, ?) ON CONFLICT (chain)
        DO UPDATE SET position = excluded.position WHERE escrow_mark.position <> excluded.position
        """,
        chain,
        open.stream()
            .mapToLong(each -> each.first() - 1)
            .reduce(bounds.finalPosition(), Math::min));
  }

  private static Open open(ResultSet row) throws SQLException {
    return new Open(
        row.getString("token"),
        row.getLong("payments"),
        row.getDouble("amount"),
        row.getLong("first"),
        row.getDouble("oldest"),
        row.getDouble("decided"));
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

  private double most(ToDoubleFunction<Open> value) {
    return open.stream().mapToDouble(value).reduce(0, Math::max);
  }

  private void gauge(String name, Supplier<Number> value, String... tags) {
    Gauge.builder(name, value).tag("chain", chain).tags(tags).register(meters);
  }
}
