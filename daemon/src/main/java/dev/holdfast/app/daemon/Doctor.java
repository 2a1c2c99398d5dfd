package dev.holdfast.app.daemon;

import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.evm.EvmCheckup;
import dev.holdfast.chain.evm.RegistrySource;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.chain.solana.SolanaCheckup;
import dev.holdfast.chain.solana.TreasurySource;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.SourceState;
import dev.holdfast.platform.checkup.Checklist;
import dev.holdfast.platform.checkup.Finding;
import dev.holdfast.platform.checkup.FolderCheck;
import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseCheckup;
import dev.holdfast.platform.db.EmbeddedServer;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.storage.archive.ArchiveCheckup;
import dev.holdfast.storage.archive.ArchiveSettings;
import dev.holdfast.storage.ipfs.IpfsCheckup;
import dev.holdfast.storage.ipfs.IpfsSettings;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;

/** Tries every configured dependency the way the daemon uses it. Safe beside a running daemon. */
public final class Doctor {
  private static final int AT_ONCE = 16;

  private record Dependency(String name, Consumer<Checklist> checks) {
    List<Finding> examine() {
      var list = new Checklist(name);
      checks.accept(list);
      return list.findings();
    }
  }

  private final Settings settings;
  private final Clock clock;
  private final List<Dependency> dependencies = new ArrayList<>();

  /** Completed by the database's checks, with none if the database cannot tell. */
  private final CompletableFuture<Map<String, SourceState>> retired = new CompletableFuture<>();

  public Doctor(Settings settings, Clock clock) {
    this.settings = settings;
    this.clock = clock;
    add(
        "data_dir",
        list -> FolderCheck.run(list, settings.dataDir(), settings.uploads().totalQuota()));
    add("database", this::database);
    settings.networks().registries().forEach(this::addRegistry);
    settings.networks().treasuries().forEach(this::addTreasury);
    addIpfs(settings.ipfs());
    addArchives();
  }

  /** Dependencies are examined side by side, so that several dead ones cost one time-out. */
  public List<Finding> run() {
    DataOwner.become(settings.dataDir());
    return dependencies.stream()
        .gather(Gatherers.mapConcurrent(AT_ONCE, Dependency::examine))
        .flatMap(List::stream)
        .toList();
  }

  private void add(String name, Consumer<Checklist> checks) {
    dependencies.add(new Dependency(name, checks));
  }

  /** Each provider alone: failover would hide the one that is broken. */
  private void addProviders(
      PaymentSource chain, List<RpcUrl> urls, BiConsumer<Checklist, RpcUrl> checks) {
    for (int i = 0; i < urls.size(); i++) {
      RpcUrl url = urls.get(i);
      String provider = urls.size() == 1 ? "" : ", provider " + (i + 1);
      add("chains." + chain.name() + provider, list -> checks.accept(list, url));
    }
  }

  private void addRegistry(RegistrySource registry) {
    Optional<String> certificates =
        settings.certificates().chain(registry.name()).flatMap(AnchorSource::contract);
    addProviders(
        registry,
        registry.contract().settings().rpc(),
        (list, url) ->
            new EvmCheckup(registry.contract(), url, clock)
                .run(
                    list,
                    settings.policy().fetchDeadline(),
                    certificates,
                    () -> Optional.ofNullable(retired.join().get(registry.name()))));
  }

  private void addTreasury(TreasurySource treasury) {
    addProviders(
        treasury,
        treasury.settings().rpc(),
        (list, url) -> new SolanaCheckup(treasury.settings(), url, clock).run(list));
  }

  private void addIpfs(IpfsSettings ipfs) {
    boolean subdomains = !settings.gateway().subdomainHosts().isEmpty();
    for (int i = 0; i < ipfs.nodes().size(); i++) {
      IpfsSettings.Node node = ipfs.nodes().get(i);
      add("ipfs.nodes." + i, list -> IpfsCheckup.node(list, node, subdomains));
    }
    ipfs.cluster()
        .ifPresent(
            cluster ->
                add("ipfs.cluster", list -> IpfsCheckup.cluster(list, cluster, ipfs.nodes())));
    for (IpfsSettings.Service service : ipfs.services()) {
      add("ipfs.pinning_services." + service.name(), list -> IpfsCheckup.service(list, service));
    }
  }

  private void addArchives() {
    Path spool = Path.of(System.getProperty("java.io.tmpdir"));
    for (ArchiveSettings archive : settings.archives()) {
      add(
          "archives." + archive.name(),
          list -> {
            switch (archive) {
              case ArchiveSettings.S3 bucket -> ArchiveCheckup.bucket(list, bucket, spool);
              case ArchiveSettings.Directory folder -> FolderCheck.run(list, folder.path(), 0);
            }
          });
    }
    if (settings.archives().isEmpty()) {
      add("archives", Doctor::noArchive);
    }
  }

  private static void noArchive(Checklist list) {
    String fix = "Add a bucket under archives.";
    list.check(
        "bucket",
        fix,
        () -> {
          throw Checklist.warning("there is none, so the only durable copy is in data_dir", fix);
        });
  }

  private void database(Checklist list) {
    try (var lifecycle = new Lifecycle()) {
      if (settings.database().url().isPresent()) {
        examine(list, lifecycle.own(new Database(settings.database())));
        return;
      }
      var opened = new ArrayList<Database>();
      list.check(
          "embedded server",
          "Give data_dir to the daemon's user, on a file system that allows programs; or set database.url.",
          () -> {
            if (!EmbeddedServer.existsIn(Resources.embeddedDirectory(settings))) {
              return "the daemon creates it when it first starts";
            }
            opened.add(Resources.database(settings, /* mayBorrow= */ true, lifecycle));
            return "it runs";
          });
      opened.forEach(database -> examine(list, database));
    } finally {
      retired.complete(Map.of());
    }
  }

  private void examine(Checklist list, Database database) {
    if (new DatabaseCheckup(database, clock).run(list)) {
      list.check(
          "chain names",
          "Give each chain the name that it had, and a new chain a new name.",
          () -> rehearseNames(database));
    }
  }

  /** What a start would do, taken back. */
  private String rehearseNames(Database database) {
    database
        .jdbi()
        .useHandle(
            db -> {
              db.begin();
              try {
                var journal = new Journal(database.jdbi());
                settings.chains().forEach(journal::register);
                retired.complete(
                    journal.retired().stream()
                        .collect(Collectors.toMap(name -> name, journal::state)));
              } finally {
                db.rollback();
              }
            });
    return "none is known under another name";
  }
}
