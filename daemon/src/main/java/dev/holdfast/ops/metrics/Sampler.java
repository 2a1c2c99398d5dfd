package dev.holdfast.ops.metrics;

import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.platform.runtime.Step;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;

/** Reads the series that all daemons share. Its cost follows the open work, not what is kept. */
public final class Sampler implements Step {
  private final Jdbi jdbi;
  private final Clock clock;

  private final List<ChainGauges> chains;
  private final List<EscrowGauges> escrows;
  private volatile Tasks.Depth queue = new Tasks.Depth(0, 0, 0, 0);
  private volatile boolean maintenance;
  private volatile Instant sampledAt;

  public Sampler(Jdbi jdbi, List<PaymentSource> chains, MeterRegistry meters, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
    this.sampledAt = clock.instant();

    this.chains = chains.stream().map(chain -> new ChainGauges(meters, chain.name())).toList();
    this.escrows =
        chains.stream()
            .filter(PaymentSource::hasEscrow)
            .map(chain -> new EscrowGauges(meters, chain.name()))
            .toList();
    Map.<String, Supplier<Number>>of(
            "queue.waiting",
            () -> queue.waiting(),
            "queue.active",
            () -> queue.active(),
            "queue.retrying",
            () -> queue.retrying(),
            "queue.oldest.seconds",
            () -> queue.oldestSeconds(),
            "maintenance",
            () -> maintenance ? 1 : 0,
            "sample.age.seconds",
            () -> Duration.between(sampledAt, clock.instant()).toSeconds())
        .forEach((name, value) -> Gauge.builder("holdfast." + name, value).register(meters));
  }

  @Override
  public boolean step() {
    queue = new Tasks(jdbi).depth();
    maintenance = new Maintenance(jdbi).until().isPresent();
    jdbi.useHandle(
        db -> {
          chains.forEach(chain -> chain.read(db));
          escrows.forEach(escrow -> escrow.read(db));
        });
    sampledAt = clock.instant();
    return false;
  }
}
