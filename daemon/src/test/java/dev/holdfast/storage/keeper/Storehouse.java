package dev.holdfast.storage.keeper;

import static dev.holdfast.testchain.Samples.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.bookkeeper.Books;
import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.storage.archive.Archive;
import dev.holdfast.storage.archive.ArchiveSettings;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.archive.Buckets;
import dev.holdfast.storage.capacity.CapacitySettings;
import dev.holdfast.storage.ipfs.Ipfs;
import dev.holdfast.testchain.Await;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Stack;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * A real keeper and bookkeeper over the stack's cluster, its bucket and a directory, all of which a
 * root needs. Each works only when the test says so.
 */
public final class Storehouse implements AutoCloseable {
  public static final Duration GRACE = Duration.ofDays(7);
  private static final Policy POLICY =
      new Policy(Duration.ofSeconds(1), GRACE, Duration.ofHours(1), 1L << 30, 100);

  public final Stack stack = Stack.sharedParts();
  public final Books books = new Books();

  /** Before the first node, which is the one that fetches. */
  public final FaultProxy node = FaultProxy.before(stack.cluster().kubos().getFirst().rpcUrl());

  public final FaultProxy cluster = FaultProxy.before(stack.cluster().url());
  public final FaultProxy bucket = FaultProxy.before(stack.s3().url());
  private final Path directory = Directories.scratch("storehouse");
  private final Archives archives =
      new Archives(
          List.of(
              Buckets.at(bucket.url(), ""),
              new ArchiveSettings.Directory("disk", directory, Optional.empty())),
          directory);

  /** How far the chains have been read with finality. */
  Instant chainsReadTo = Instant.MAX;

  public Storehouse() {
    // The queue goes by the database's clock, for which every grace period is then long over.
    books.clock.skip(
        Duration.between(
            books.clock.instant(),
            Instant.now().minus(Duration.ofDays(3650)).truncatedTo(ChronoUnit.SECONDS)));
  }

  public Stores stores() {
    List<Kubo> kubos = stack.cluster().kubos();
    return Stores.of(
        Ipfs.settings(
            List.of(Ipfs.node(kubos.getFirst(), node), Ipfs.node(kubos.getLast())), cluster),
        archives,
        2);
  }

  /** A new file of several blocks on a user's own node. */
  public Cid hosted() {
    return Cid.parse(stack.outsider().add(randomBytes(4000), "cid-version=1", "chunker=size-1000"));
  }

  public Cid pinned() {
    Cid root = hosted();
    pay(root);
    settle();
    assertThat(state(root)).isEqualTo("pinned");
    return root;
  }

  /** For days, not months. The bookkeeper has yet to see it. */
  public void pay(Cid root) {
    pay(root, false);
  }

  void pay(Cid root, boolean parse) {
    books.pay("evm", 1, new Purpose.Pin(root, parse));
    books.makeFinal("evm");
  }

  /** Ends every period, and with that has the keeper asked to release everything. */
  void expire() {
    books.clock.skip(Duration.ofDays(100));
    books.review();
    assertThat(queue()).as("the releases").isNotEmpty();
  }

  /** The bookkeeper and the keeper take turns until nothing is left to do. */
  public void settle() {
    await(
        "the keeper to have no work",
        () -> {
          books.review();
          work();
          books.review();
          return queue().isEmpty();
        });
  }

  /** The keeper has a turn with every task, whatever its back-off, and the bookkeeper has none. */
  public void work() {
    books.execute("UPDATE keeper_task SET due_at = now() WHERE NOT paused");
    try (var keeper =
        new Keeper(
            books.jdbi(),
            stores(),
            time -> !time.isAfter(chainsReadTo),
            POLICY,
            new KeeperSettings(16, 1, new CapacitySettings(Optional.empty(), 0)),
            new SimpleMeterRegistry(),
            new HastyClock(books.clock.instant(), Duration.ofSeconds(1)))) {
      keeper.dispatch(Runnable::run);
    }
  }

  /** Does something just as the first matching request passes. */
  public static void during(FaultProxy proxy, Predicate<FaultProxy.Call> request, Runnable action) {
    proxy
        .when(request)
        .times(1)
        .rewriteReplyBytes(
            (_, reply) -> {
              action.run();
              return reply;
            });
  }

  public void maintenance(Duration time) {
    books.jdbi().useTransaction(db -> Maintenance.endAfter(db, time));
  }

  /** As a payer would be told, once the bookkeeper has caught up. */
  public String state(Cid root) {
    books.review();
    return select(String.class, "SELECT state FROM root WHERE cid = ?", root.toString()).getFirst();
  }

  /** Each entry as its kind, a colon and its detail. */
  public List<String> history(Cid root) {
    return select(
        String.class,
        "SELECT kind || ': ' || detail FROM root_history h JOIN root r ON r.id = content_id WHERE cid = ? ORDER BY h.id",
        root.toString());
  }

  public long id(Cid root) {
    return select(Long.class, "SELECT id FROM root WHERE cid = ?", root.toString()).getFirst();
  }

  /** Where the root really is, by the stores' own word. */
  public Set<String> copies(Cid root) {
    var copies = new TreeSet<String>();
    if (stack.cluster().isPinnedEverywhere(root.toString())) {
      copies.add("cluster");
    }
    if (stack.s3().list().contains(Archive.fileName(root))) {
      copies.add("bucket");
    }
    if (Files.exists(file(root))) {
      copies.add("disk");
    }
    return copies;
  }

  public Path file(Cid root) {
    return directory.resolve(Archive.fileName(root));
  }

  public <T> List<T> select(Class<T> type, String sql, Object... arguments) {
    return books.jdbi().withHandle(db -> db.select(sql, arguments).mapTo(type).list());
  }

  public void await(String what, Supplier<Boolean> condition) {
    Await.until(what, Duration.ofMinutes(1), condition, met -> met, () -> queue().toString());
  }

  private List<String> queue() {
    return select(String.class, "SELECT t::text FROM keeper_task t");
  }

  public void heal() {
    List.of(node, cluster, bucket).forEach(FaultProxy::heal);
  }

  /** Forgets the last test's roots and faults. */
  public void reset() {
    heal();
    List.of(node, cluster, bucket).forEach(FaultProxy::forgetCalls);
    archives.all().forEach(Archive::probe);
    chainsReadTo = Instant.MAX;
    maintenance(Duration.ZERO);
    books.review();
    books.execute("TRUNCATE content, keeper_task CASCADE");
  }

  @Override
  public void close() {
    archives.close();
    List.of(node, cluster, bucket).forEach(FaultProxy::close);
    books.close();
  }
}
