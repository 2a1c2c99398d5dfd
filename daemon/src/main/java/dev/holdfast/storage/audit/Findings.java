package dev.holdfast.storage.audit;

import dev.holdfast.ledger.content.Timeline;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.NodeBlocks;
import dev.holdfast.storage.ipfs.Replicas;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records what an audit saw. Damage stops the root from counting as pinned, and that is what sets
 * the keeper to repair it. A finding is dropped if the keeper has had the root in hand since it was
 * picked, because it may be about what was there before.
 */
final class Findings {
  private static final Logger LOG = LoggerFactory.getLogger(Findings.class);

  private final Jdbi jdbi;
  private final MeterRegistry meters;

  Findings(Jdbi jdbi, MeterRegistry meters) {
    this.jdbi = jdbi;
    this.meters = meters;
  }

  void replicasSeen(AuditedRoot audited, Replicas.Count count) {
    if (count.enough()) {
      update(
          audited,
          _ -> {},
          "replicas = ?, services = string_to_array(?, ','), replicas_checked_at = now()",
          count.total(),
          String.join(",", count.remote()));
    } else {
      damage(
          audited,
          "replica",
          "Only " + count.total() + " replicas were found.",
          _ -> {},
          "replicated = false, replicas = ?, replicas_checked_at = now()",
          count.total());
    }
  }

  void nodeDamaged(AuditedRoot audited, Kubo node, Cid block, NodeBlocks.Condition condition) {
    String detail =
        "Block %s is %s on one replica."
            .formatted(block, condition.name().toLowerCase(Locale.ROOT));
    damage(
        audited,
        "replica",
        detail,
        _ -> {},
        "replicated = false, replicas = greatest(replicas - 1, 0), damaged_nodes = damaged_nodes || ?::text",
        node.name());
  }

  void copyDamaged(AuditedRoot audited, String archive, String how, boolean enoughLeft) {
    damage(
        audited,
        "archive",
        "The copy in archive " + archive + " " + how + ".",
        db ->
            db.execute(
                "DELETE FROM archive_copy WHERE content_id = ? AND archive = ?",
                audited.id(),
                archive),
        "archived = ?, top_up = true",
        enoughLeft);
  }

  void copySeen(AuditedRoot audited, String archive) {
    jdbi.useHandle(
        db ->
            db.execute(
                "UPDATE archive_copy SET checked_at = now() WHERE content_id = ? AND archive = ?",
                audited.id(),
                archive));
  }

  /** A provider that works has no copy yet. */
  void lacksCopy(AuditedRoot audited, boolean enoughArchives) {
    update(
        audited,
        Channel.LEDGER::signal,
        "top_up = true, archived = ?, review_at = '-infinity'",
        enoughArchives);
  }

  void finished(AuditedRoot audited, long scrubOffset, Auditor.Result result) {
    meters.counter("holdfast.audits", "result", result.name().toLowerCase(Locale.ROOT)).increment();
    jdbi.useHandle(
        db ->
            db.execute(
                "UPDATE content SET audited_at = now(), scrub_offset = ?, audit_passed_at = CASE WHEN ? THEN now() ELSE audit_passed_at END WHERE id = ?",
                scrubOffset,
                result == Auditor.Result.PASSED,
                audited.id()));
  }

  private void damage(
      AuditedRoot audited,
      String copy,
      String detail,
      Consumer<Handle> also,
      String assignments,
      Object value) {
    update(
        audited,
        db -> {
          also.accept(db);
          Timeline.record(db, audited.id(), Timeline.Kind.DAMAGED, detail);
          Channel.LEDGER.signal(db);
          meters.counter("holdfast.audit.damage", "copy", copy).increment();
          LOG.warn("{}: {}", audited.cid(), detail);
        },
        assignments + ", review_at = '-infinity'",
        value);
  }

  private void update(
      AuditedRoot audited, Consumer<Handle> also, String assignments, Object... values) {
    String sql =
        "UPDATE content SET "
            + assignments
            + " WHERE id = ? AND pinned_at = ? AND car_sha256 = ?"
            + " AND NOT EXISTS (SELECT FROM keeper_task WHERE content_id = id AND lease IS NOT NULL)";
    Object[] arguments =
        Stream.concat(
                Stream.of(values), Stream.of(audited.id(), audited.pinnedAt(), audited.carSha256()))
            .toArray();
    jdbi.useTransaction(
        db -> {
          if (db.execute(sql, arguments) == 1) {
            also.accept(db);
          }
        });
  }
}
