package dev.holdfast.keeper;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.content.Policy;
import dev.holdfast.ipfs.Kubo;
import dev.holdfast.ipfs.Replicas;
import dev.holdfast.runtime.Outage;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a wanted root from wherever it stands to complete. Every step is safe to repeat. */
final class Acquirer {
  private static final Logger LOG = LoggerFactory.getLogger(Acquirer.class);

  private final Stores stores;
  private final Fetcher fetcher;
  private final Restorer restorer;
  private final Mender mender;
  private final BlockIndex index;
  private final Cordons cordons;
  private final ArchivePass pass;
  private final Records records;
  private final Policy policy;
  private final Clock clock;

  Acquirer(
      Stores stores,
      Records records,
      BlockIndex index,
      Cordons cordons,
      Policy policy,
      KeeperSettings settings,
      Clock clock) {
    this.stores = stores;
    this.restorer = new Restorer(stores.archives(), stores.nodes().fallbacks(), records);
    this.fetcher = new Fetcher(policy, restorer.hasGateways(), clock);
    this.mender = new Mender(index);
    this.index = index;
    this.cordons = cordons;
    this.pass = new ArchivePass(stores.archives(), records, policy, settings);
    this.records = records;
    this.policy = policy;
    this.clock = clock;
  }

  /** Returns false if the content is slow to come and should be tried again. */
  boolean acquire(Task task, Item item, BooleanSupplier crowded) {
    try {
      if (!item.archived() || !item.replicated() || item.topUp()) {
        Allowance.of(policy, item).check(requireNonNullElse(item.size(), 0L), 0);
        records.progress().storing(task);
        var replication = new Replication(stores, cordons, item.cid(), clock);
        if (!mend(task, item, crowded)
            || !stores.nodes().use(node -> fetchAndArchive(node, task, item, replication, crowded))
            || !replicate(task, item, replication, crowded)) {
          return false;
        }
      }
      if (item.wantsMembers()) {
        stores.nodes().use(node -> Members.read(node, item.cid())).record(records.members(), task);
      }
      return true;
    } catch (Unkeepable failure) {
      if (item.demand() == 0) {
        task.stalled = Duration.ZERO;
        throw new Outage("paid content cannot be restored (" + failure.reason().code() + ")");
      }
      LOG.info("{} failed: {}", item.cid(), failure.reason().code());
      records.progress().failed(task, item.demand(), failure.reason());
      return true;
    }
  }

  private boolean mend(Task task, Item item, BooleanSupplier crowded) {
    for (Kubo node : stores.nodes().all()) {
      if (item.damagedNodes().contains(node.name())) {
        records.progress().sharedDamage(node.name(), mender.clear(node, task, item.cid()));
        if (bring(node, task, item, true, crowded).isEmpty()) {
          return false;
        }
        records.progress().mended(task, node.name());
      }
    }
    return true;
  }

  private boolean fetchAndArchive(
      Kubo node, Task task, Item before, Replication replication, BooleanSupplier crowded) {
    Item item = before.damagedNodes().isEmpty() ? before : records.progress().item(task);
    // Another replica is a cheaper source than the archive, so it gets the first attempt.
    boolean fromArchive =
        !item.archives().isEmpty()
            && !node.isPinned(item.cid())
            && (task.attempts > 0 || stores.replicas().count(item.cid()).own() == 0);
    OptionalLong fetched = bring(node, task, item, fromArchive, crowded);
    item = fromArchive ? records.progress().item(task) : item;
    if (fetched.isPresent() && (!item.archived() || item.topUp())) {
      pass.run(node, task, item, fetched.getAsLong(), replication);
    }
    return fetched.isPresent();
  }

  private OptionalLong bring(
      Kubo node, Task task, Item item, boolean fromArchive, BooleanSupplier crowded) {
    Optional<Outage> unanswered = Optional.empty();
    boolean restored = false;
    try {
      restored = fromArchive && restorer.fromArchive(node, task, item);
    } catch (Outage e) {
      unanswered = Optional.of(e);
    }
    if (!restored && task.attempts > 0 && restorer.hasGateways() && !node.isPinned(item.cid())) {
      restorer.fromGateway(node, task, item.cid(), Allowance.of(policy, item));
    }
    if (unanswered.isPresent()) {
      // The network may still deliver, but if it does not, the fault is ours.
      task.stalled = Duration.ZERO;
      return fetcher.fetch(node, task, item, () -> true);
    }
    return fetcher.fetch(node, task, item, crowded);
  }

  private boolean replicate(
      Task task, Item item, Replication replication, BooleanSupplier crowded) {
    Optional<Replicas.Count> count =
        replication.await(() -> index.hasEmptyBlock(task.contentId), crowded);
    if (count.isPresent()) {
      records.progress().complete(task, item, count.get(), clock.instant());
      LOG.info("{} is on {} replicas and archived", item.cid(), count.get().total());
    }
    return count.isPresent();
  }
}
