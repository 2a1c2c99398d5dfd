package dev.holdfast.audit;

import dev.holdfast.archive.WatchedArchive;
import dev.holdfast.ipfs.Kubo;
import dev.holdfast.ipfs.NodeBlocks;
import dev.holdfast.ipfs.Replicas;
import dev.holdfast.keeper.BlockIndex;
import dev.holdfast.keeper.Maintenance;
import dev.holdfast.keeper.Stores;
import dev.holdfast.runtime.Outage;
import io.micrometer.core.instrument.MeterRegistry;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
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
  enum Result {
    PASSED,
    INCOMPLETE,
    DAMAGED
  }

  private final Jdbi jdbi;
  private final Stores stores;
  private final BlockIndex index;
  private final Findings findings;
  private final AuditSettings settings;
  private final MeterRegistry meters;
  private final Clock clock;
  private final SecureRandom random = new SecureRandom();

  public Auditor(
      Jdbi jdbi, Stores stores, AuditSettings settings, MeterRegistry meters, Clock clock) {
    this.jdbi = jdbi;
    this.stores = stores;
    this.index = new BlockIndex(jdbi);
    this.findings = new Findings(jdbi, meters);
    this.settings = settings;
    this.meters = meters;
    this.clock = clock;
  }

  /**
   * One turn. It also ends after a quarter of the interval, so that it is never most of the load.
   */
  public void run() {
    Instant deadline = clock.instant().plus(settings.interval().dividedBy(4));
    List<Long> due =
        jdbi.withHandle(
            db ->
                db.select(
                        "SELECT id FROM content WHERE pinned_at IS NOT NULL ORDER BY audited_at NULLS FIRST LIMIT ?",
                        Math.clamp(settings.budget() / LEAST_COST, 1, 100_000))
                    .mapTo(Long.class)
                    .list());
    long spent = 0;
    for (long id : due) {
      Optional<Subject> subject =
          jdbi.withHandle(
              db ->
                  db.select(Subject.SELECT + " AND id = ?", id)
                      .map((row, _) -> Subject.read(row))
                      .findOne());
      spent += subject.map(this::audit).orElse(0L);
      if (spent >= settings.budget() || clock.instant().isAfter(deadline)) {
        return;
      }
    }
  }

  /** Returns the cost in bytes. */
  private long audit(Subject subject) {
    Sample sample = Sample.of(subject, index, settings.samples(), random);
    var results = new ArrayList<Result>();
    var intact = new HashSet<>(subject.archives());
    stores
        .archives()
        .all()
        .forEach(
            archive -> results.add(attempt(() -> checkArchive(archive, subject, sample, intact))));
    if (subject.replicated()) {
      results.add(attempt(() -> countReplicas(subject)));
      stores
          .nodes()
          .all()
          .forEach(node -> results.add(attempt(() -> checkNode(node, subject, sample))));
    } else {
      results.add(Result.INCOMPLETE);
    }
    Result result = Collections.max(results);
    findings.finished(subject, sample.resumeAt(), result);
    long bytes = sample.bytes() * (subject.archives().size() + stores.nodes().all().size());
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
      WatchedArchive archive, Subject subject, Sample sample, Set<String> intact) {
    if (!intact.contains(archive.name())) {
      if (!archive.health().reading().failing()) {
        findings.lacksCopy(subject, stores.archives().areEnough(intact));
      }
      return Result.INCOMPLETE;
    }
    Optional<String> damage = ArchiveCheck.damage(archive, subject, sample);
    if (damage.isEmpty()) {
      findings.copySeen(subject, archive.name());
      return Result.PASSED;
    }
    intact.remove(archive.name());
    findings.copyDamaged(
        subject, archive.name(), damage.get(), stores.archives().areEnough(intact));
    return Result.DAMAGED;
  }

  private Result countReplicas(Subject subject) {
    Replicas.Count count = stores.replicas().count(subject.cid());
    findings.replicasSeen(subject, count);
    if (count.enough() && count.unasked() && new Maintenance(jdbi).until().isEmpty()) {
      stores.replicas().askServices(subject.cid());
    }
    return count.enough() ? Result.PASSED : Result.DAMAGED;
  }

  /** A node without the pin is not a replica; whether that leaves too few is the count's to say. */
  private Result checkNode(Kubo node, Subject subject, Sample sample) {
    for (BlockIndex.Entry block :
        node.isPinned(subject.cid()) ? sample.blocks() : List.<BlockIndex.Entry>of()) {
      NodeBlocks.Condition condition = node.blocks().condition(block.cid());
      if (condition != NodeBlocks.Condition.INTACT) {
        findings.nodeDamaged(subject, node, block.cid(), condition);
        return Result.DAMAGED;
      }
    }
    return Result.PASSED;
  }
}
