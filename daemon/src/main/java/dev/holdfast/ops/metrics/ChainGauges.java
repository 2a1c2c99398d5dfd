package dev.holdfast.ops.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import org.jdbi.v3.core.Handle;

/** How far one chain has been read, and what it has yet to pay back. */
final class ChainGauges {
  private final String chain;
  private final Readings progress;
  private final Readings refunds;

  ChainGauges(MeterRegistry meters, String chain) {
    this.chain = chain;
    var tags = Tags.of("chain", chain);
    this.progress =
        new Readings(
            meters,
            "holdfast.chain",
            tags,
            "lag_blocks",
            "lag_seconds",
            "poll_age_seconds",
            "halted",
            "retired",
            "payments");
    this.refunds = new Readings(meters, "holdfast.refunds", tags, "owed", "obstructed");
  }

  void read(Handle db) {
    progress.read(
        db.select(
            """
            SELECT greatest(head - cursor, 0) AS lag_blocks, (halted IS NOT NULL)::int AS halted, payments,
              (retired_block IS NOT NULL)::int AS retired,
              CASE WHEN retired_block IS NULL THEN
                greatest(extract(epoch FROM now() - coalesce(nullif(read_through, 'epoch'), registered_at)), 0)
              END AS lag_seconds,
              -- A retired source is checked daily, and is late only when it has missed a whole day.
              greatest(extract(epoch FROM now() - coalesce(polled_at, registered_at)
                - (retired_block IS NOT NULL)::int * interval '2 days'), 0) AS poll_age_seconds
            FROM source WHERE name = ?
            """,
            chain));
    refunds.read(
        db.select(
            """
            SELECT count(*) AS owed, count(obstacle) AS obstructed
            FROM pending_verdict LEFT JOIN refund_obstacle USING (event_id) WHERE NOT accept AND chain = ?
            """,
            chain));
  }
}
