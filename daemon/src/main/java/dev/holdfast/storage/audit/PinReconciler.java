package dev.holdfast.storage.audit;

import dev.holdfast.ledger.content.AuditRecords;
import dev.holdfast.ledger.content.AuditedRoot;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.storage.ipfs.Replicas;
import dev.holdfast.storage.keeper.Durability;
import dev.holdfast.storage.keeper.Stores;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jdbi.v3.core.Jdbi;

/**
 * Holds the whole list of pins against the ledger, which finds a large loss sooner than sampling
 * would. The list only raises suspicion: each root is asked about again before anything is
 * recorded, and nothing is ever removed from here.
 */
public final class PinReconciler {
  private static final int BATCH = 1_000;

  private final Replicas replicas;
  private final Durability durability;
  private final AuditRecords findings;

  public PinReconciler(Jdbi jdbi, Stores stores, MeterRegistry meters) {
    this.replicas = stores.replicas();
    this.durability = stores.durability();
    this.findings = new AuditRecords(jdbi, meters);
  }

  public void run() {
    // Eight bytes a pin, so that millions fit in a small heap.
    LongStream.Builder complete = LongStream.builder();
    var ours = new ArrayList<String>();
    replicas.survey(
        pin -> {
          if (durability.enoughNodes(pin.copies())) {
            complete.add(fingerprint(pin.root()));
          }
          if (pin.ours() && ours.add(pin.root().toString()) && ours.size() == BATCH) {
            findings.pinsSeen(ours);
            ours.clear();
          }
        });
    findings.pinsSeen(ours);
    long[] held = complete.build().sorted().toArray();
    for (List<AuditedRoot> page = findings.replicatedAfter(0, BATCH);
        !page.isEmpty();
        page = findings.replicatedAfter(page.getLast().id(), BATCH)) {
      page.stream()
          .filter(audited -> Arrays.binarySearch(held, fingerprint(audited.cid())) < 0)
          .forEach(this::recount);
    }
  }

  private void recount(AuditedRoot audited) {
    Replicas.Count count = replicas.count(audited.cid());
    findings.replicasSeen(audited, count.total(), count.remote(), durability.enoughReplicas(count));
  }

  private static long fingerprint(Cid cid) {
    return ByteBuffer.wrap(Hashes.sha256().digest(cid.toBytes())).getLong();
  }
}
