package dev.holdfast.daemon;

import dev.holdfast.chain.EventStore;
import dev.holdfast.chain.anchor.AnchorChain;
import dev.holdfast.chain.anchor.AnchorFollower;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.chain.evm.EvmChain;
import dev.holdfast.cid.Cid;
import dev.holdfast.content.Announcements;
import dev.holdfast.content.Bookkeeper;
import dev.holdfast.keeper.Salvage;
import dev.holdfast.runtime.Lifecycle;
import dev.holdfast.runtime.Outage;
import dev.holdfast.runtime.Pause;
import dev.holdfast.runtime.Step;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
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
    settings.chains().forEach(chain -> catchUp(chain.name(), chain.follower(events)));
    // Or a certificate that a restored database has as waiting would be anchored a second time.
    for (AnchorChain chain : settings.certificates().chains()) {
      catchUp(
          "the certificates on " + chain.name(),
          new AnchorFollower(chain, new AnchorStore(core.jdbi()), () -> {}));
    }
    long payments =
        settings.chainNames().stream().mapToLong(chain -> events.state(chain).payments()).sum();
    var counts = new EnumMap<Salvage.Outcome, Long>(Salvage.Outcome.class);
    new Salvage(core.jdbi(), core.stores(), this::acceptedSize, core.meters())
        .run(
            (root, outcome) -> {
              counts.merge(outcome, 1L, Long::sum);
              progress.accept(
                  root + " " + outcome.name().toLowerCase(Locale.ROOT).replace('_', ' '));
            });
    Instant warned = clock.instant().plus(settings.reporting().events().expiringLead());
    core.jdbi().useTransaction(db -> Announcements.skipHistory(db, warned));
    return new Report(
        payments,
        counts.getOrDefault(Salvage.Outcome.ARCHIVED, 0L),
        counts.getOrDefault(Salvage.Outcome.RELEASED, 0L),
        counts.getOrDefault(Salvage.Outcome.NOT_FOUND, 0L));
  }

  private void catchUp(String what, Step follower) {
    progress.accept("Reading " + what);
    for (int failures = 0; ; ) {
      try {
        if (!follower.step()) {
          return;
        }
        failures = 0;
      } catch (Outage e) {
        if (++failures == FAILURES_ALLOWED) {
          throw new Outage(what + " cannot be read; run this again when it can", e);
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
