package dev.holdfast.serve.upload;

import dev.holdfast.ledger.content.Staging;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.BadDagException;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.DagReader;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.storage.ipfs.Kubo;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.jdbi.v3.core.Jdbi;

/**
 * Measures DAGs whose blocks are on a node, stages them and pins them there. The ledger hears of a
 * root before the pin is made, so the keeper removes every pin that is not paid for, even after a
 * crash.
 */
record Stager(Jdbi jdbi, Quotas quotas, Policy policy, Duration period, Clock clock) {
  private static final BackOff LOOK_AGAIN = new BackOff(5, 2, 250);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** Kubo reports twice a second. A pin that stands still so long is looking for a lost block. */
  private static final int MOST_IDLE_REPORTS = 20;

  /** Stages all of the roots or none. Throws {@link Outage} if the node has lost a block. */
  void stage(Kubo node, UUID upload, Collection<Cid> roots) {
    var sizes = new LinkedHashMap<Cid, Long>();
    roots.forEach(root -> sizes.computeIfAbsent(root, _ -> measure(node, root)));
    List<Cid> fresh = roots.stream().filter(root -> !isStaged(root)).toList();
    Instant until = deadline();
    quotas.stage(upload, sizes, until);
    try {
      sizes.keySet().forEach(this::awaitLedger);
      // A removal that was under way has now ended, and has recorded that nothing is stored.
      renew(sizes, until);
      sizes.keySet().forEach(root -> pin(node, root));
    } catch (RuntimeException failure) {
      jdbi.useHandle(db -> fresh.forEach(root -> Staging.withdraw(db, root, until)));
      throw failure;
    }
    if (clock.instant().isAfter(until)) {
      // The keeper may have cleared up before the pin was made, so it has to look again.
      renew(sizes, until);
      throw new Outage("pinning an upload took longer than uploads.staging_period");
    }
  }

  private Instant deadline() {
    return clock.instant().plus(period).truncatedTo(ChronoUnit.MILLIS);
  }

  private void renew(Map<Cid, Long> sizes, Instant until) {
    jdbi.useHandle(db -> sizes.forEach((root, size) -> Staging.stage(db, root, size, until)));
  }

  private boolean isStaged(Cid root) {
    return standing(root)
        .map(Staging.Standing::stagedUntil)
        .filter(clock.instant()::isBefore)
        .isPresent();
  }

  /** The ledger's review is also where the operator's denylists are consulted. */
  private void awaitLedger(Cid root) {
    Instant deadline = clock.instant().plus(PATIENCE);
    for (int looks = 0; clock.instant().isBefore(deadline); looks++) {
      Staging.Standing standing = standing(root).orElseThrow();
      if (standing.blocked() != null) {
        Reason blocked = Reason.blocked(standing.blocked());
        throw new HttpError(410, blocked.code(), blocked.text());
      }
      if (standing.steady()) {
        return;
      }
      Pause.of(LOOK_AGAIN.after(looks));
    }
    throw new Outage("the ledger has not looked at the upload of " + root);
  }

  private Optional<Staging.Standing> standing(Cid root) {
    return jdbi.withHandle(db -> Staging.standing(db, root));
  }

  /** As the keeper will, so that the quote is for the size that is billed. */
  private long measure(Kubo node, Cid root) {
    long size = 0;
    try (InputStream export = node.blocks().export(root)) {
      var dag = new DagReader(export, root);
      for (Optional<Block> next = dag.next(); next.isPresent(); next = dag.next()) {
        size += next.get().bytes().length;
        if (size > policy.maxSize()) {
          throw UploadErrors.tooLarge(policy.maxSize());
        }
        if (dag.blocksKnown() > policy.maxBlocks()) {
          throw UploadErrors.overLimit(policy.maxBlocks() + " blocks");
        }
      }
      return size;
    } catch (BadDagException e) {
      throw UploadErrors.invalid("IPFS cannot keep this content: " + e.getMessage() + ".");
    } catch (IOException e) {
      throw new Outage(node + " broke off", e);
    }
  }

  private static void pin(Kubo node, Cid root) {
    var moving =
        new Predicate<Kubo.Fetched>() {
          private long blocks;
          private int idle;

          @Override
          public boolean test(Kubo.Fetched now) {
            idle = now.blocks() == blocks ? idle + 1 : 0;
            blocks = now.blocks();
            return idle < MOST_IDLE_REPORTS;
          }
        };
    if (!node.fetch(root, moving)) {
      throw new Outage(node + " lost a block of the upload " + root + " before it was pinned");
    }
  }
}
