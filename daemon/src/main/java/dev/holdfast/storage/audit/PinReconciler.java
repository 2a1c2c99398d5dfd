package dev.holdfast.storage.audit;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.storage.ipfs.Replicas;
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

  private final Jdbi jdbi;
  private final Replicas replicas;
  private final Findings findings;

  public PinReconciler(Jdbi jdbi, Replicas replicas, MeterRegistry meters) {
    this.jdbi = jdbi;
    this.replicas = replicas;
    this.findings = new Findings(jdbi, meters);
  }

  public void run() {
    // Eight bytes a pin, so that millions fit in a small heap.
    LongStream.Builder complete = LongStream.builder();
    var ours = new ArrayList<String>();
    replicas.survey(
        pin -> {
          if (pin.complete()) {
            complete.add(fingerprint(pin.root()));
          }
          if (pin.ours() && ours.add(pin.root().toString()) && ours.size() == BATCH) {
            claimStrays(ours);
          }
        });
    claimStrays(ours);
    long[] held = complete.build().sorted().toArray();
    for (List<AuditedRoot> page = replicated(0);
        !page.isEmpty();
        page = replicated(page.getLast().id())) {
      page.stream()
          .filter(audited -> Arrays.binarySearch(held, fingerprint(audited.cid())) < 0)
          .forEach(audited -> findings.replicasSeen(audited, replicas.count(audited.cid())));
    }
  }

  /**
   * A pin of ours on content that we released goes back to the keeper, which has its own checks.
   */
  private void claimStrays(List<String> cids) {
    jdbi.useHandle(
        db ->
            db.createUpdate(
                    """
                    UPDATE content SET stored = true, review_at = '-infinity' WHERE id IN (
                      SELECT id FROM content WHERE cid = ANY(:cids) AND NOT stored AND lapsed_at IS NOT NULL
                      FOR NO KEY UPDATE SKIP LOCKED)
                    """)
                .bindArray("cids", String.class, cids)
                .execute());
    cids.clear();
  }

  private List<AuditedRoot> replicated(long after) {
    return jdbi.withHandle(
        db ->
            db.select(
                    AuditedRoot.SELECT + " AND replicated AND id > ? ORDER BY id LIMIT ?",
                    after,
                    BATCH)
                .map((row, _) -> AuditedRoot.read(row))
                .list());
  }

  private static long fingerprint(Cid cid) {
    return ByteBuffer.wrap(Hashes.sha256().digest(cid.toBytes())).getLong();
  }
}
