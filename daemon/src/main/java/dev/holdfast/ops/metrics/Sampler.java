package dev.holdfast.ops.metrics;

import dev.holdfast.chain.source.Chain;
import dev.holdfast.platform.runtime.Step;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** Reads the series that all daemons share. Its cost follows the open work, not what is kept. */
public final class Sampler implements Step {
  private final Jdbi jdbi;
  private final Clock clock;
  private final Readings queue;
  private final Readings maintenance;
  private final List<ChainGauges> chains;
  private final List<EscrowGauges> escrows;
  private volatile Instant sampledAt;

  public Sampler(Jdbi jdbi, List<Chain> chains, MeterRegistry meters, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
    this.sampledAt = clock.instant();
    this.queue =
        new Readings(
            meters,
            "holdfast.queue",
            Tags.empty(),
            "waiting",
            "active",
            "retrying",
            "oldest_seconds");
    this.maintenance = new Readings(meters, "holdfast", Tags.empty(), "maintenance");
    this.chains = chains.stream().map(chain -> new ChainGauges(meters, chain.name())).toList();
    this.escrows =
        chains.stream()
            .filter(Chain::hasEscrow)
            .map(chain -> new EscrowGauges(meters, chain.name()))
            .toList();
    Gauge.builder(
            "holdfast.sample.age.seconds",
            () -> Duration.between(sampledAt, clock.instant()).toSeconds())
        .register(meters);
  }

  @Override
  public boolean step() {
    jdbi.useHandle(
        db -> {
          queue.read(
              db.select(
                  """
                  SELECT count(*) FILTER (WHERE lease IS NULL) AS waiting, count(lease) AS active,
                    count(error) FILTER (WHERE lease IS NULL) AS retrying,
                    greatest(extract(epoch FROM now() - min(queued_at)), 0) AS oldest_seconds
                  FROM keeper_task WHERE (attempts = 0 AND due_at <= now()) OR attempts > 0
                  """));
          maintenance.read(
              db.select("SELECT count(*) AS maintenance FROM maintenance WHERE until > now()"));
          chains.forEach(chain -> chain.read(db));
          escrows.forEach(escrow -> escrow.read(db));
        });
    sampledAt = clock.instant();
    return false;
  }
}
