package dev.holdfast.keeper;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.archive.Archives;
import dev.holdfast.archive.Copies;
import dev.holdfast.content.Policy;
import dev.holdfast.dag.BadDagException;
import dev.holdfast.dag.Block;
import dev.holdfast.dag.CarWriter;
import dev.holdfast.dag.DagReader;
import dev.holdfast.ipfs.Kubo;
import dev.holdfast.runtime.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/** One streaming pass over a fetched DAG: checks hashes, measures, indexes and writes the CAR. */
final class ArchivePass {
  private static final int INDEX_BATCH = 2_000;
  private static final long SMALL = 16 << 20;

  private final Archives archives;
  private final Observations observations;
  private final Policy policy;

  /** Apart, so that a few large DAGs do not hold up all the small ones. */
  private final Semaphore smallPasses = new Semaphore(8);

  private final Semaphore largePasses;

  ArchivePass(
      Archives archives, Observations observations, Policy policy, KeeperSettings settings) {
    this.archives = archives;
    this.observations = observations;
    this.policy = policy;
    this.largePasses = new Semaphore(settings.largePasses(), true);
  }

  /** Writes the CAR to each archive that lacks it. Throws unless enough of them then have it. */
  void run(Kubo node, Task task, Item item, long fetchedBytes) {
    long expected = requireNonNullElse(item.size(), fetchedBytes);
    Semaphore lane = expected > 0 && expected <= SMALL ? smallPasses : largePasses;
    try {
      lane.acquire();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Outage("interrupted", e);
    }
    try (InputStream export = node.export(item.cid());
        Copies copies = archives.begin(item.cid(), item.archives())) {
      Observations.Car car = copy(export, copies, task, item);
      if (item.carSha256() != null && !item.carSha256().equals(car.sha256())) {
        observations.forgetCar(task);
        throw new Outage(
            node
                + " orders the blocks of "
                + item.cid()
                + " in a new way; writing every copy again");
      }
      List<String> written = copies.commit();
      boolean enough =
          archives.areEnough(Stream.concat(item.archives().stream(), written.stream()).toList());
      observations.archived(task, car, written, enough);
      if (!enough) {
        throw copies.failure();
      }
    } catch (IOException | BadDagException e) {
      throw new Outage(node + " gave a bad copy of " + item.cid(), e);
    } finally {
      lane.release();
    }
  }

  private Observations.Car copy(InputStream export, OutputStream out, Task task, Item item)
      throws IOException {
    var allowance = new Allowance(policy, item.budget());
    var dag = new DagReader(export, item.cid());
    var car = new CarWriter(out, item.cid());
    var unindexed = new ArrayList<Observations.Located>();
    long size = 0;
    long blocks = 0;
    for (Optional<Block> next = dag.next(); next.isPresent(); ) {
      Block block = next.get();
      size += block.bytes().length;
      blocks++;
      allowance.check(size, dag.blocksKnown());
      unindexed.add(new Observations.Located(block.cid(), car.add(block), block.bytes().length));
      next = dag.next();
      if (unindexed.size() == INDEX_BATCH || next.isEmpty()) {
        if (item.carSha256() == null) {
          observations.index(task, unindexed, blocks == unindexed.size());
        }
        unindexed.clear();
      }
    }
    return new Observations.Car(size, blocks, car.length(), car.finish());
  }
}
