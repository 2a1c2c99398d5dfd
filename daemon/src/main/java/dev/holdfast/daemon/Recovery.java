package dev.holdfast.daemon;

import dev.holdfast.chain.Chain;
import dev.holdfast.chain.EventStore;
import dev.holdfast.chain.evm.EvmChain;
import dev.holdfast.cid.Cid;
import dev.holdfast.content.Bookkeeper;
import dev.holdfast.keeper.Salvage;
import dev.holdfast.runtime.Lifecycle;
import dev.holdfast.runtime.Outage;
import dev.holdfast.runtime.Pause;
import dev.holdfast.runtime.Step;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Rebuilds a lost database from the chains and the archives. */
public final class Recovery {
  private static final int FAILURES_ALLOWED = 20;

  /** Counts of payments read, and of roots by what was found of them. */
  public record Report(long payments, long archived, long released, long notFound) {}

  private final Settings settings;
  private final Clock clock;
  private final Consumer<String> progress;

  public Recovery(Settings settings, Clock clock, Consumer<String> progress) {
    this.settings = settings;
    this.clock = clock;
    this.progress = progress;
  }

  public Report run() {
    try (var lifecycle = new Lifecycle()) {
      Core core = Core.open(settings, clock, lifecycle);
      Storage.prepare(settings, core.database());
      var bookkeeper = new Bookkeeper(core.jdbi(), settings.policy(), _ -> Optional.empty(), clock);
      Report report = bookkeeper.whileHeldOff(() -> rebuild(core));
      while (bookkeeper.step()) {
        progress.accept("Computing paid periods");
      }
      return report;
    }
  }

  private Report rebuild(Core core) {
    var events = new EventStore(core.jdbi());
    long payments = settings.chains().stream().mapToLong(chain -> catchUp(chain, events)).sum();
    var counts = new EnumMap<Salvage.Outcome, Long>(Salvage.Outcome.class);
    new Salvage(core.jdbi(), core.stores(), this::acceptedSize, core.meters())
        .run(
            (root, outcome) -> {
              counts.merge(outcome, 1L, Long::sum);
              progress.accept(
                  root + " " + outcome.name().toLowerCase(Locale.ROOT).replace('_', ' '));
            });
    return new Report(
        payments,
        counts.getOrDefault(Salvage.Outcome.ARCHIVED, 0L),
        counts.getOrDefault(Salvage.Outcome.RELEASED, 0L),
        counts.getOrDefault(Salvage.Outcome.NOT_FOUND, 0L));
  }

  private long catchUp(Chain chain, EventStore events) {
    progress.accept("Reading " + chain.name());
    Step follower = chain.follower(events);
    for (int failures = 0; ; ) {
      try {
        if (!follower.step()) {
          return events.state(chain.name()).payments();
        }
        failures = 0;
      } catch (Outage e) {
        if (++failures == FAILURES_ALLOWED) {
          throw new Outage(chain.name() + " cannot be read; run this again when it can", e);
        }
        Pause.of(Duration.ofMillis(100L * failures));
      }
    }
  }

  private OptionalLong acceptedSize(Cid root) {
    return settings.chains().stream()
        .flatMap(
            chain ->
                chain instanceof EvmChain evm
                    ? evm.registry().acceptedSize(root).stream()
                    : Stream.empty())
        .mapToLong(BigInteger::longValueExact)
        .findFirst();
  }
}
