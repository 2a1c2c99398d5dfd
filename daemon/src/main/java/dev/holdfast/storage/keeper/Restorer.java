package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.History;
import dev.holdfast.ledger.content.Records;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.ledger.content.WorkOrder;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.BadDagException;
import dev.holdfast.platform.runtime.Health;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.archive.Archive;
import dev.holdfast.storage.ipfs.FallbackGateway;
import dev.holdfast.storage.ipfs.Kubo;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts a DAG on a node from somewhere other than the IPFS network, checking every block. */
record Restorer(Stores stores, List<FallbackGateway> gateways, Records records) {
  private static final Logger LOG = LoggerFactory.getLogger(Restorer.class);

  boolean hasGateways() {
    return !gateways.isEmpty();
  }

  /**
   * Tries the archives that should hold it, and records those whose copy turns out lost.
   *
   * @throws Outage if none gave it and one of them did not answer
   */
  boolean fromArchive(Kubo node, Task task, WorkOrder order) {
    var held = new HashSet<>(order.archives());
    Outage failure = null;
    for (Archive archive : stores.archives().byHealth()) {
      try {
        if (held.contains(archive.name())) {
          if (load(
              node,
              order.cid(),
              archive.read(order.cid(), 0, Archive.WHOLE),
              Allowance.UNLIMITED)) {
            records
                .progress()
                .note(
                    task,
                    History.Kind.RESTORED,
                    "Copied from archive " + archive.name() + " to an IPFS node.");
            return true;
          }
          held.remove(archive.name());
          records
              .archives()
              .copyLost(task, archive.name(), stores.durability().enoughArchives(held));
        }
      } catch (Outage e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
    return false;
  }

  /** A gateway that fails is the same as one that does not have the content. */
  void fromGateway(Kubo node, Task task, Cid root, Allowance allowance) {
    for (FallbackGateway gateway : Health.bestFirst(gateways, FallbackGateway::health)) {
      try {
        Optional<InputStream> car = gateway.car(root);
        if (load(node, root, car, allowance)) {
          records
              .progress()
              .note(
                  task,
                  History.Kind.FETCHED,
                  "Fetched from a fallback gateway, with every hash checked.");
          return;
        }
        car.ifPresent(_ -> gateway.health().failed());
      } catch (Outage e) {
        LOG.debug("{} did not give {}: {}", gateway, root, e.getMessage());
      }
    }
  }

  /** Returns false if there is no CAR or it is not the DAG. No bad block reaches the node. */
  private static boolean load(
      Kubo node, Cid root, Optional<InputStream> source, Allowance allowance) {
    if (source.isEmpty()) {
      return false;
    }
    try (InputStream car = source.get()) {
      node.blocks().importCar(out -> CarCopier.copy(car, root, out, allowance, _ -> {}));
      return true;
    } catch (BadDagException e) {
      LOG.warn("A CAR of {} is unusable: {}", root, e.getMessage());
      return false;
    } catch (IOException e) {
      throw new Outage("a CAR of " + root + " broke off", e);
    }
  }
}
