package dev.holdfast.ops.status;

import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.Progress;
import dev.holdfast.ledger.journal.SourceState;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Service;
import dev.holdfast.storage.capacity.Capacity;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Nodes;
import dev.holdfast.storage.ipfs.Replicas;
import dev.holdfast.storage.keeper.Durability;
import dev.holdfast.storage.keeper.Stores;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;

/** Watches the dependencies and puts the daemon's status together. */
public final class Monitor implements Service {
  private final Jdbi jdbi;
  private final List<String> chains;
  private final Capacity capacity;
  private final Replicas replicas;
  private final Durability durability;
  private final Probe database;
  private final Probe ipfs;
  private final List<Probe> archives;
  private final List<Probe> services;
  private final Providers providers;
  private final Probe followers;
  private final Lifecycle probes = new Lifecycle();
  private final Instant since;
  private volatile int peers;

  public Monitor(Jdbi jdbi, List<String> chains, Stores stores, Capacity capacity, Instant since) {
    this.capacity = capacity;
    this.jdbi = jdbi;
    this.chains = chains;
    this.replicas = stores.replicas();
    this.providers = new Providers(jdbi, stores);
    this.services =
        replicas.services().stream()
            .map(service -> new Probe(service.name(), service::probe, Duration.ofMinutes(1)))
            .toList();
    this.since = since;
    this.durability = stores.durability();
    this.archives =
        stores.archives().all().stream()
            .map(archive -> new Probe(archive.name(), archive::probe))
            .toList();
    this.database = new Probe("database", () -> jdbi.useHandle(db -> db.execute("SELECT 1")));
    this.ipfs = new Probe("ipfs", () -> checkIpfs(stores.nodes()));
    this.followers = new Probe("chains", this::checkFollowers);
  }

  private void checkIpfs(Nodes nodes) {
    peers = 0;
    var _ = nodes.use(Kubo::identity);
    peers = replicas.peers();
    if (!durability.enoughNodes(peers)) {
      throw new Outage(
          "%d of the %d cluster peers that a pin needs are up"
              .formatted(peers, durability.nodes()));
    }
  }

  /** Once is enough: a chain that fails later must not take the gateway out of rotation. */
  private void checkFollowers() {
    var events = new Journal(jdbi);
    for (String chain : chains) {
      SourceState state = events.state(chain);
      if (state.halted() == null
          && !state.isRetired()
          && (state.polledAt() == null || state.polledAt().isBefore(since))) {
        throw new Outage(chain + " has not been read since this daemon started");
      }
    }
  }

  /** The names of what keeps the daemon from being ready. */
  List<String> waitingFor() {
    return Stream.concat(
            Stream.of(database, ipfs, followers).filter(probe -> !probe.isWell()).map(Probe::name),
            hasEnoughArchives() ? Stream.empty() : Stream.of("archive"))
        .toList();
  }

  /** The same, as metrics. */
  public void registerGauges(MeterRegistry meters) {
    for (String name : List.of("database", "ipfs", "archive", "chains")) {
      Gauge.builder("holdfast.dependency.up", () -> waitingFor().contains(name) ? 0 : 1)
          .tag("dependency", name)
          .register(meters);
    }
  }

  private boolean hasEnoughArchives() {
    return durability.enoughArchives(
        archives.stream().filter(Probe::isWell).map(Probe::name).toList());
  }

  Status status() {
    return new Status(
        waitingFor().isEmpty(),
        chains.stream().map(this::chain).toList(),
        new Status.Cluster(ipfs.isWell(), peers, durability.nodes()),
        new Status.Store(hasEnoughArchives(), durability.archives()),
        providers.all(),
        new Tasks(jdbi).depth(),
        new Status.Room(capacity.level()),
        new Maintenance(jdbi).until().orElse(null));
  }

  private Status.ChainStatus chain(String name) {
    SourceState state = new Journal(jdbi).state(name);
    Progress progress = state.progress();
    return new Status.ChainStatus(
        name,
        progress.head(),
        progress.cursor(),
        progress.finalized(),
        state.payments(),
        new Decisions(jdbi).unsettled(name),
        progress.readThrough(),
        state.polledAt(),
        state.error(),
        state.halted(),
        state.retiredBlock());
  }

  @Override
  public void start() {
    Stream.concat(Stream.of(database, ipfs, followers), archives.stream()).forEach(probes::start);
    services.forEach(probes::start);
  }

  @Override
  public void close() {
    probes.close();
  }
}
