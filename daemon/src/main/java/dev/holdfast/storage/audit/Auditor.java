package dev.holdfast.storage.audit;

import dev.holdfast.ledger.content.AuditRecords;
import dev.holdfast.ledger.content.AuditedRoot;
import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.archive.WatchedArchive;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.NodeBlocks;
import dev.holdfast.storage.ipfs.Replicas;
import dev.holdfast.storage.keeper.BlockIndex;
import dev.holdfast.storage.keeper.Stores;
import io.micrometer.core.instrument.MeterRegistry;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Samples every copy of the roots that have waited longest, until a turn's budget is spent. */
public final class Auditor {
  private static final Logger LOG = LoggerFactory.getLogger(Auditor.class);

  /** What the calls for one root count as, however small it is. */
  private static final long LEAST_COST = 256 << 10;

  /** From best to worst. A copy that does not answer is unknown, never damaged. */
  private enum Result {
    PASSED,
    INCOMPLETE,
    DAMAGED
  }

  private final Jdbi jdbi;
  private final Stores stores;
  private final BlockIndex index;
  private final AuditRecords findings;
  private final AuditSettings settings;
  private final MeterRegistry meters;
  private final Clock clock;
  private final SecureRandom random = new SecureRandom();

  public Auditor(
      Jdbi jdbi, Stores stores, AuditSettings settings, MeterRegistry meters, Clock clock) {
    this.jdbi = jdbi;
    this.stores = stores;
    this.index = new BlockIndex(jdbi);
    this.findings = new AuditRecords(jdbi, meters);
    this.settings = settings;
    this.meters = meters;
    this.clock = clock;
  }

  /**
   * One turn. It also ends after a quarter of the interval, so that it is never most of the load.
   */
  public void run() {
    Instant deadline = clock.instant().plus(settings.interval().dividedBy(4));

    long spent = 0;
    for (long id : findings.due(Math.clamp(settings.budget() / LEAST_COST, 1, 100_000))) {
      spent += findings.find(id).map(this::audit).orElse(0L);
      if (spent >= settings.budget() || clock.instant().isAfter(deadline)) {
        return;
      }
    }
  }

  /** Returns the cost in bytes. */
  private long audit(AuditedRoot audited) {
    AuditSample sample = AuditSample.of(audited, index, settings.samples(), random);
    var results = new ArrayList<Result>();
    var intact = new HashSet<>(audited.archives());
    stores
        .archives()
        .all()
        .forEach(
            archive -> results.add(attempt(() -> checkArchive(archive, audited, sample, intact))));
    if (audited.replicated()) {
      results.add(attempt(() -> countReplicas(audited)));
      stores
          .nodes()
          .all()
          .forEach(node -> results.add(attempt(() -> checkNode(node, audited, sample))));
    } else {
      results.add(Result.INCOMPLETE);
    }
    Result result = Collections.max(results);
    meters.counter("holdfast.audits", "result", result.name().toLowerCase(Locale.ROOT)).increment();
    findings.finished(audited, sample.resumeAt(), result == Result.PASSED);
    long bytes = sample.bytes() * (audited.archives().size() + stores.nodes().all().size());
    meters.counter("holdfast.audit.read.bytes").increment((double) bytes);
    return Math.max(bytes, LEAST_COST);
  }

  private static Result attempt(Supplier<Result> check) {
    try {
      return check.get();
    } catch (Outage e) {
      LOG.debug("A copy cannot be audited now: {}", e.getMessage());
      return Result.INCOMPLETE;
    }
  }

  private Result checkArchive(
      WatchedArchive archive, AuditedRoot audited, AuditSample sample, Set<String> intact) {
    if (!intact.contains(archive.name())) {
      if (!archive.health().reading().failing()) {
        findings.lacksCopy(audited, stores.durability().enoughArchives(intact));
      }
      return Result.INCOMPLETE;
    }
    Optional<String> damage = ArchiveCheck.damage(archive, audited, sample);
    if (damage.isEmpty()) {
      findings.copySeen(audited, archive.name());
      return Result.PASSED;
    }
    intact.remove(archive.name());
    findings.copyDamaged(
        audited, archive.name(), damage.get(), stores.durability().enoughArchives(intact));
    return Result.DAMAGED;
  }

  private Result countReplicas(AuditedRoot audited) {
    Replicas.Count count = stores.replicas().count(audited.cid());
    boolean enough = stores.durability().enoughReplicas(count);
    findings.replicasSeen(audited, count.total(), count.remote(), enough);
    if (enough && count.unasked() && new Maintenance(jdbi).until().isEmpty()) {
      stores.replicas().askServices(audited.cid());
    }
    return enough ? Result.PASSED : Result.DAMAGED;
  }

  /** A node without the pin is not a replica; whether that leaves too few is the count's to say. */
  private Result checkNode(Kubo node, AuditedRoot audited, AuditSample sample) {
    for (BlockIndex.Entry block :
        node.isPinned(audited.cid()) ? sample.blocks() : List.<BlockIndex.Entry>of()) {
      NodeBlocks.Condition condition = node.blocks().condition(block.cid());
      if (condition != NodeBlocks.Condition.INTACT) {
        findings.nodeDamaged(
            audited, node.name(), block.cid(), condition.name().toLowerCase(Locale.ROOT));
        return Result.DAMAGED;
      }
    }
    return Result.PASSED;
  }
}
