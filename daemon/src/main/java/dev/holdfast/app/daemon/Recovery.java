package dev.holdfast.app.daemon;

import dev.holdfast.chain.anchor.AnchorFollower;
import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.ledger.bookkeeper.Announcements;
import dev.holdfast.ledger.bookkeeper.Bookkeeper;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.storage.keeper.ArchiveRecovery;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Rebuilds a lost database from the chains and the archives. */
public record Recovery(Settings settings, Clock clock, Consumer<String> progress) {
  private static final BackOff RETRY = new BackOff(100, 1.25, 2_000);
  private static final int FAILURES_ALLOWED = 20;

  /** Counts of payments read, and of roots by what was found of them. */
  public record Report(long payments, long archived, long released, long notFound) {}

  public Report run() {
    try (var lifecycle = new Lifecycle()) {
      Core core = Core.open(settings, clock, lifecycle);
      Resources.prepare(settings, core.database());
      var bookkeeper = new Bookkeeper(core.jdbi(), settings.policy(), _ -> Optional.empty(), clock);
      Report report = bookkeeper.whileHeldOff(() -> rebuild(core));
      while (bookkeeper.step()) {
        progress.accept("Computing paid periods");
      }
      return report;
    }
  }

  private Report rebuild(Core core) {
    var events = new Journal(core.jdbi());
    settings.chains().forEach(chain -> catchUp(chain.name(), chain.follower(events)));
    // Or a certificate that a restored database has as waiting would be anchored a second time.
    for (AnchorSource chain : settings.certificates().chains()) {
      catchUp(
          "the certificates on " + chain.name(),
          new AnchorFollower(chain, new AnchorStore(core.jdbi()), () -> {}));
    }
    long payments =
        settings.chainNames().stream().mapToLong(chain -> events.state(chain).payments()).sum();
    var counts = new EnumMap<ArchiveRecovery.Outcome, Long>(ArchiveRecovery.Outcome.class);
    new ArchiveRecovery(core.jdbi(), core.stores(), this::acceptedSize, core.meters())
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
        counts.getOrDefault(ArchiveRecovery.Outcome.ARCHIVED, 0L),
        counts.getOrDefault(ArchiveRecovery.Outcome.RELEASED, 0L),
        counts.getOrDefault(ArchiveRecovery.Outcome.NOT_FOUND, 0L));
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
        Pause.of(RETRY.after(failures));
      }
    }
  }

  private OptionalLong acceptedSize(Cid root) {
    return settings.networks().registries().stream()
        .flatMap(source -> source.registry().acceptedSize(root).stream())
        .mapToLong(BigInteger::longValueExact)
        .findFirst();
  }
}
