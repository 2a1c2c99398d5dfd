package dev.holdfast.storage.keeper;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.content.Records;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.ledger.content.WorkOrder;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Replicas;
import java.time.Clock;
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
  private final CorruptBlockRemover corruptBlocks;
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
    this.restorer = new Restorer(stores, stores.nodes().fallbacks(), records);
    this.fetcher = new Fetcher(policy, restorer.hasGateways(), clock);
    this.corruptBlocks = new CorruptBlockRemover(index);
    this.index = index;
    this.cordons = cordons;
    this.pass = new ArchivePass(stores, records, index, policy, settings);
    this.records = records;
    this.policy = policy;
    this.clock = clock;
  }

  /** Returns false if the content is slow to come and should be tried again. */
  boolean acquire(Task task, WorkOrder order, BooleanSupplier crowded) {
    try {
      if (!order.kept() || order.topUp()) {
        Allowance.of(policy, order).check(requireNonNullElse(order.size(), 0L), 0);
        records.progress().storing(task);
        var replication = new Replication(stores, cordons, order.cid(), clock);
        if (!mend(task, order, crowded)
            || !stores.nodes().use(node -> fetchAndArchive(node, task, order, replication, crowded))
            || !replicate(task, order, replication, crowded)) {
          return false;
        }
      }
      if (order.wantsMembers()) {
        stores.nodes().use(node -> Members.read(node, order.cid())).record(records.members(), task);
      }
      return true;
    } catch (Unkeepable failure) {
      if (order.demand() == 0) {
        task.stall().forgive();
        throw new Outage("paid content cannot be restored (" + failure.reason().code() + ")");
      }
      LOG.info("{} failed: {}", order.cid(), failure.reason().code());
      records.progress().failed(task, order.demand(), failure.reason());
      return true;
    }
  }

  private boolean mend(Task task, WorkOrder order, BooleanSupplier crowded) {
    for (Kubo node : stores.nodes().all()) {
      if (order.damagedNodes().contains(node.name())) {
        records.progress().sharedDamage(node.name(), corruptBlocks.clear(node, task, order.cid()));
        if (bring(node, task, order, true, crowded).isEmpty()) {
          return false;
        }
        records.progress().mended(task, node.name());
      }
    }
    return true;
  }

  private boolean fetchAndArchive(
      Kubo node, Task task, WorkOrder before, Replication replication, BooleanSupplier crowded) {
    WorkOrder order = before.damagedNodes().isEmpty() ? before : records.progress().order(task);
    // Another replica is a cheaper source than the archive, so it gets the first attempt.
    boolean fromArchive =
        !order.archives().isEmpty()
            && !node.isPinned(order.cid())
            && (task.attempts() > 0 || stores.replicas().count(order.cid()).own() == 0);
    OptionalLong fetched = bring(node, task, order, fromArchive, crowded);
    order = fromArchive ? records.progress().order(task) : order;
    if (fetched.isPresent() && (!order.archived() || order.topUp())) {
      pass.run(node, task, order, fetched.getAsLong(), replication);
    }
    return fetched.isPresent();
  }

  private OptionalLong bring(
      Kubo node, Task task, WorkOrder order, boolean fromArchive, BooleanSupplier crowded) {
    Optional<Outage> unanswered = Optional.empty();
    boolean restored = false;
    try {
      restored = fromArchive && restorer.fromArchive(node, task, order);
    } catch (Outage e) {
      unanswered = Optional.of(e);
    }
    if (!restored && task.attempts() > 0 && restorer.hasGateways() && !node.isPinned(order.cid())) {
      restorer.fromGateway(node, task, order.cid(), Allowance.of(policy, order));
    }
    if (unanswered.isPresent()) {
      // The network may still deliver, but if it does not, the fault is ours.
      task.stall().forgive();
      return fetcher.fetch(node, task, order, () -> true);
    }
    return fetcher.fetch(node, task, order, crowded);
  }

  private boolean replicate(
      Task task, WorkOrder order, Replication replication, BooleanSupplier crowded) {
    Optional<Replicas.Count> count =
        replication.await(() -> index.hasEmptyBlock(task.contentId()), crowded);
    if (count.isPresent()) {
      records
          .progress()
          .kept(task, order, count.get().total(), count.get().remote(), clock.instant());
      LOG.info("{} is on {} replicas and archived", order.cid(), count.get().total());
    }
    return count.isPresent();
  }
}
