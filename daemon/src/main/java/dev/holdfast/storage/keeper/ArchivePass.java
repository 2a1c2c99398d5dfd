package dev.holdfast.storage.keeper;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.content.MeasuredCar;
import dev.holdfast.ledger.content.Records;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.ledger.content.WorkOrder;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.BadDagException;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.archive.Copies;
import dev.holdfast.storage.ipfs.Kubo;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/** One streaming pass over a fetched DAG: checks hashes, measures, indexes and writes the CAR. */
final class ArchivePass {

  private static final long SMALL = 16 << 20;

  private final Archives archives;
  private final Durability durability;
  private final Records records;
  private final BlockIndex index;
  private final Policy policy;

  /** Apart, so that a few large DAGs do not hold up all the small ones. */
  private final Semaphore smallPasses = new Semaphore(8);

  private final Semaphore largePasses;

  ArchivePass(
      Stores stores, Records records, BlockIndex index, Policy policy, KeeperSettings settings) {
    this.archives = stores.archives();
    this.durability = stores.durability();
    this.index = index;
    this.records = records;
    this.policy = policy;
    this.largePasses = new Semaphore(settings.largePasses(), true);
  }

  /** Writes the CAR to each archive that lacks it. Throws unless enough of them then have it. */
  void run(Kubo node, Task task, WorkOrder order, long fetchedBytes, Replication replication) {
    if (archives.all().stream().allMatch(archive -> order.archives().contains(archive.name()))) {
      records.archives().toppedUp(task, true);
      return;
    }
    try {
      write(node, task, order, fetchedBytes, replication);
    } catch (Outage failure) {
      if (!order.archived()) {
        throw failure;
      }
      // Enough archives have it. A later audit asks again for the rest.
      records.archives().toppedUp(task, false);
    }
  }

  private void write(
      Kubo node, Task task, WorkOrder order, long fetchedBytes, Replication replication) {
    long expected = requireNonNullElse(order.size(), fetchedBytes);
    // The gateway is quicker, but cannot say why it failed. Later attempts ask the RPC, which can.
    boolean viaGateway =
        task.attempts() == 0
            && order.size() == null
            && order.cid().inlineBlock().isEmpty()
            && (order.cid().codec() == Codec.DAG_PB || order.cid().codec() == Codec.RAW);
    if (fetchedBytes > SMALL && !order.replicated()) {
      // The node has counted it all and found it within the allowance.
      replication.begin(/* mayHaveEmptyBlock= */ true);
    }
    Semaphore lane = expected > 0 && expected <= SMALL ? smallPasses : largePasses;
    Pause.until(lane::acquire);
    try (InputStream export =
            viaGateway
                ? node.blocks().exportQuickly(order.cid())
                : node.blocks().export(order.cid());
        Copies copies = archives.begin(order.cid(), order.archives())) {
      MeasuredCar car =
          CarCopier.copy(
              export,
              order.cid(),
              copies,
              Allowance.of(policy, order),
              order.carSha256() == null ? index.writer(task) : _ -> {});
      if (order.carSha256() != null && !order.carSha256().equals(car.carSha256())) {
        records.archives().forgetCar(task);
        index.forget(task);
        throw new Outage(
            node
                + " orders the blocks of "
                + order.cid()
                + " in a new way; writing every copy again");
      }
      if (!order.replicated()) {
        replication.begin(car.hasEmptyBlock());
      }
      List<String> written = copies.commit();
      boolean enough =
          durability.enoughArchives(
              Stream.concat(order.archives().stream(), written.stream()).toList());
      records.archives().archived(task, car, written, enough);
      if (!enough) {
        throw copies.failure();
      }
    } catch (BadDagException e) {
      if (viaGateway) {
        throw new Outage(node + " gave no whole copy of " + order.cid(), e);
      }
      records.progress().sharedDamage(node.name(), Set.of(order.cid()));
      e.block().ifPresent(block -> evict(node, order.cid(), block));
      throw new Outage(node + " holds a bad copy of " + order.cid(), e);
    } catch (IOException e) {
      throw new Outage(node + " broke off its copy of " + order.cid(), e);
    } finally {
      lane.release();
    }
  }

  /** Content that is not indexed yet has no other record of which block is bad. */
  private static void evict(Kubo node, Cid root, Cid block) {
    node.dropPin(root);
    node.blocks().remove(block);
  }
}
