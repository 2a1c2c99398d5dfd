package dev.holdfast.testchain;

import dev.holdfast.testchain.solana.Solana;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Everything that Holdfast needs, and Holdfast, on loopback.
 *
 * <pre>{@code
 * var cid = stack.outsider().add(randomBytes(1 << 20));
 * stack.evm().pay(cid, forDays(30));
 * stack.awaitPinned(cid);
 * }</pre>
 *
 * To add a part, construct it inside {@link #manage} and name it in {@link #configure}.
 */
public final class Stack implements Part {
  private static @Nullable Stack shared;

  private final Path directory;
  private final Daemon.Code code;
  private final boolean temporary;
  private final List<Part> parts = new CopyOnWriteArrayList<>();
  private final List<Part> extraParts = new CopyOnWriteArrayList<>();
  private final List<Daemon> daemons = new CopyOnWriteArrayList<>();
  private final AtomicInteger extras = new AtomicInteger();

  private final Postgres postgres;
  private final Anvil anvil;
  private final Solana solana;
  private final Cluster cluster;
  private final Kubo outsider;
  private final S3Server s3;
  private final Daemon daemon;
  private volatile @Nullable Evm evm;
  private boolean configured;

  private Stack(Path directory, Daemon.Code code, boolean temporary) {
    this.directory = Directories.create(directory);
    this.code = code;
    this.temporary = temporary;
    Leftovers.awaitExit(this.directory);
    postgres = manage(new Postgres(home("postgres")));
    anvil =
        manage(
            new Anvil(home("anvil"), Anvil.Mining.AUTOMATIC, Anvil.DEFAULT_CHAIN_ID, usual(8545)));
    solana = manage(new Solana(home("solana"), usual(8899)));
    cluster = manage(new Cluster(home("cluster")));
    outsider = manage(new Kubo("outsider", home("outsider")));
    cluster.kubos().forEach(outsider::peerWith);
    s3 = manage(new S3Server(home("s3")));
    int apiPort = Ports.assign(home("daemon"), "api", usual(8787));
    int gatewayPort = Ports.assign(home("daemon"), "gateway", usual(8788));
    daemon = track(new Daemon(home("daemon"), code, apiPort, gatewayPort));
  }

  /** A stack whose state stays in {@code directory}, on the usual ports where they are free. */
  public static Stack in(Path directory, Daemon.Code code) {
    return new Stack(directory, code, false);
  }

  /** A test's own stack, not yet started. Closing it deletes all but its logs. */
  public static Stack temporary() {
    return new Stack(Directories.scratch("stack"), Daemon.Code.ofThisJvm(), true);
  }

  /** The one stack of this test JVM. Whatever an earlier test left stopped is started again. */
  public static Stack shared() {
    Stack stack = sharedParts();
    stack.daemon.start();
    return stack;
  }

  /** The same stack, for tests that do not need its daemon to be running. */
  public static synchronized Stack sharedParts() {
    if (shared == null) {
      shared = temporary();
      Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
      // It would audit all that earlier tests left, for as long as the JVM lives.
      shared.startParts().daemon.config().set("audit.interval", "1h");
    }
    return shared.startParts();
  }

  /** Stops the shared daemon until it is next asked for, to leave the processor to a long test. */
  public static synchronized void restSharedDaemon() {
    if (shared != null) {
      shared.daemon.stop();
    }
  }

  /**
   * Starts all but the daemon and deploys the contracts. The daemon's config can then be edited.
   */
  public synchronized Stack startParts() {
    Parallel.each(
        parts,
        (Part part) -> {
          part.start();
          if (part == anvil && evm == null) {
            evm = Evm.deploy(anvil, "main", outsider::size);
          }
        });
    if (!configured) {
      postgres.database("holdfast");
      configure(daemon).config().certificates("anvil", evm()).certificates("solana", solana);
      configured = true;
    }
    return this;
  }

  @Override
  public void start() {
    startParts();
    daemon.start();
  }

  @Override
  public void stop() {
    Parallel.each(daemons, Daemon::stop);
    Parallel.each(extraParts, Part::stop);
    Parallel.each(parts, Part::stop);
  }

  @Override
  public void kill() {
    Parallel.each(daemons, Daemon::kill);
    Parallel.each(extraParts, Part::kill);
    Parallel.each(parts, Part::kill);
  }

  @Override
  public void close() {
    if (temporary) {
      kill();
      Directories.deleteState(directory);
    } else {
      stop();
    }
  }

  /**
   * Another daemon, not yet started, with ports of its own and otherwise the development config: a
   * second replica. Edit its {@link Daemon#config()} to set it apart.
   */
  public Daemon newDaemon() {
    return configure(track(new Daemon(extraHome("daemon"), code)));
  }

  /**
   * Another registry on the same chain. Payments to it reach only the daemons that are told of it.
   */
  public Evm newEvm() {
    return Evm.deploy(anvil, "extra-" + extras.incrementAndGet(), outsider::size);
  }

  /** A registry on a running chain of its own. */
  public Evm newChain(Anvil.Mining mining, long chainId) {
    return Evm.deploy(run(new Anvil(extraHome("anvil"), mining, chainId)), "main", outsider::size);
  }

  /** A running Kubo outside the cluster, connected to the outsider. */
  public Kubo newKubo() {
    var kubo = new Kubo("kubo", extraHome("kubo"));
    kubo.peerWith(outsider);
    return run(kubo);
  }

  /** Another cluster, connected to the outsider and not yet started. */
  public Cluster newCluster(int peers) {
    var extra = new Cluster(extraHome("cluster"), peers);
    extra.kubos().forEach(kubo -> kubo.peerWith(outsider));
    extraParts.add(extra);
    return extra;
  }

  /** Another running S3 server. */
  public S3Server newS3() {
    return run(new S3Server(extraHome("s3")));
  }

  public Path directory() {
    return directory;
  }

  public Postgres postgres() {
    return postgres;
  }

  /** The JDBC URL of the daemon's database. */
  public String database() {
    return postgres.url("holdfast");
  }

  public Anvil anvil() {
    return anvil;
  }

  /** The registry as the funded wallet sees it. */
  public Evm evm() {
    Evm deployed = evm;
    if (deployed == null) {
      throw new IllegalStateException("The contracts are deployed by start() or startParts()");
    }
    return deployed;
  }

  public Solana solana() {
    return solana;
  }

  public Cluster cluster() {
    return cluster;
  }

  /** A user's own node: outside the cluster, and connected to it. */
  public Kubo outsider() {
    return outsider;
  }

  public S3Server s3() {
    return s3;
  }

  public Daemon daemon() {
    return daemon;
  }

  public Api api() {
    return daemon.api();
  }

  public Http gateway() {
    return daemon.gateway();
  }

  public Api.Content awaitPinned(String cid) {
    return daemon.awaitPinned(cid);
  }

  public Api.Content awaitState(String cid, String state) {
    return daemon.awaitState(cid, state);
  }

  private Daemon configure(Daemon target) {
    target
        .config()
        .database(database())
        .cluster(cluster)
        .archive("storj", s3)
        .developmentPolicy()
        .evmChain("anvil", evm())
        .set("chains.solana", solana.daemonConfig());
    return target;
  }

  private <P extends Part> P manage(P part) {
    parts.add(part);
    return part;
  }

  private <P extends Part> P run(P extra) {
    extraParts.add(extra);
    extra.start();
    return extra;
  }

  /** A test's daemon lives for seconds, which the optimising compiler would only slow down. */
  private Daemon track(Daemon added) {
    daemons.add(added);
    return temporary ? added.jvmOptions("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC") : added;
  }

  private int[] usual(int port) {
    return temporary ? new int[0] : new int[] {port};
  }

  private Path home(String name) {
    return directory.resolve(name);
  }

  private Path extraHome(String name) {
    return home(name + "-" + extras.incrementAndGet());
  }
}
