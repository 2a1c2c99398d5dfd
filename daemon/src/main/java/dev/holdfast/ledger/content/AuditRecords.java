package dev.holdfast.ledger.content;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.db.Channel;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
public record AuditRecords(Jdbi jdbi, MeterRegistry meters) {
  private static final Logger LOG = LoggerFactory.getLogger(AuditRecords.class);

  /** The ids of the pinned roots that have waited longest for an audit. */
  public List<Long> due(long limit) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT id FROM content WHERE pinned_at IS NOT NULL ORDER BY audited_at NULLS FIRST LIMIT ?",
                    limit)
                .mapTo(Long.class)
                .list());
  }

  /** Empty if it is no longer held, or the keeper has it in hand. */
  public Optional<AuditedRoot> find(long id) {
    return held("id = ?", id).stream().findAny();
  }

  public List<AuditedRoot> replicatedAfter(long id, int limit) {
    return held("replicated AND id > ? ORDER BY id LIMIT ?", id, limit);
  }

  private List<AuditedRoot> held(String condition, Object... values) {
    return jdbi.withHandle(
        db ->
            db.select(AuditedRoot.SELECT + " AND " + condition, values)
                .mapTo(AuditedRoot.class)
                .list());
  }

  /**
   * A pin of ours on content that we released goes back to the keeper, which has its own checks.
   */
  public void pinsSeen(List<String> cids) {
    jdbi.useHandle(
        db ->
            db.createUpdate(
                    """
                    UPDATE content SET stored = true, %s WHERE id IN (
                      SELECT id FROM content WHERE cid = ANY(:cids) AND NOT stored AND lapsed_at IS NOT NULL
                      FOR NO KEY UPDATE SKIP LOCKED)
                    """
                        .formatted(Reviews.ASKED))
                .bindArray("cids", String.class, cids)
                .execute());
  }

  public void replicasSeen(
      AuditedRoot audited, int replicas, Set<String> services, boolean enough) {
    if (enough) {
      update(
          audited,
          _ -> {},
          "replicas = ?, services = string_to_array(?, ','), replicas_checked_at = now()",
          replicas,
          String.join(",", services));
    } else {
      damage(
          audited,
          "replica",
          "Only " + replicas + " replicas were found.",
          _ -> {},
          "replicated = false, replicas = ?, replicas_checked_at = now()",
          replicas);
    }
  }

  public void nodeDamaged(AuditedRoot audited, String node, Cid block, String condition) {
    String detail = "Block %s is %s on one replica.".formatted(block, condition);
    damage(
        audited,
        "replica",
        detail,
        _ -> {},
        "replicated = false, replicas = greatest(replicas - 1, 0), damaged_nodes = damaged_nodes || ?::text",
        node);
  }

  public void copyDamaged(AuditedRoot audited, String archive, String how, boolean enoughLeft) {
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

  public void copySeen(AuditedRoot audited, String archive) {
    jdbi.useHandle(
        db ->
            db.execute(
                "UPDATE archive_copy SET checked_at = now() WHERE content_id = ? AND archive = ?",
                audited.id(),
                archive));
  }

  /** A provider that works has no copy yet. */
  public void lacksCopy(AuditedRoot audited, boolean enoughArchives) {
    update(
        audited,
        Channel.LEDGER::signal,
        "top_up = true, archived = ?, " + Reviews.ASKED,
        enoughArchives);
  }

  public void finished(AuditedRoot audited, long scrubOffset, boolean passed) {
    jdbi.useHandle(
        db ->
            db.execute(
                "UPDATE content SET audited_at = now(), scrub_offset = ?, audit_passed_at = CASE WHEN ? THEN now() ELSE audit_passed_at END WHERE id = ?",
                scrubOffset,
                passed,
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
          History.record(db, audited.id(), History.Kind.DAMAGED, detail);
          Channel.LEDGER.signal(db);
          meters.counter("holdfast.audit.damage", "copy", copy).increment();
          LOG.warn("{}: {}", audited.cid(), detail);
        },
        assignments + ", " + Reviews.ASKED,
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
