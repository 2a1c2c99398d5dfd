package dev.holdfast.serve.upload;

import dev.holdfast.platform.cid.Cid;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The records of resumable uploads, which every daemon sees. Their bytes are in a spool. */
record Resumables(Jdbi jdbi, Quotas quotas, Duration period, Clock clock) {
  static final String ID = "[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}";

  /** {@code cid} is set once the upload is staged. */
  record Resumable(UUID id, long length, String metadata, Instant expiresAt, @Nullable Cid cid) {}

  /** Reserves the whole length, so that an upload which may begin has room to arrive. */
  UUID create(String address, long length, String metadata) {
    var id = UUID.randomUUID();
    jdbi.useTransaction(
        db -> {
          quotas.reserve(db, id, address, length, clock.instant().plus(period));
          db.execute(
              "UPDATE upload SET length = ?, metadata = ? WHERE id = ?", length, metadata, id);
        });
    return id;
  }

  Optional<Resumable> find(UUID id) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT * FROM upload WHERE id = ? AND length IS NOT NULL AND expires_at > ?",
                    id,
                    clock.instant())
                .mapTo(Resumable.class)
                .findOne());
  }

  /** Starts the resting period again. An expired upload's room may be taken, so it stays dead. */
  void extend(UUID id) {
    Instant now = clock.instant();
    jdbi.useHandle(
        db ->
            db.execute(
                "UPDATE upload SET expires_at = ? WHERE id = ? AND expires_at > ?",
                now.plus(period),
                id,
                now));
  }

  void finish(UUID id, Cid root) {
    jdbi.useHandle(
        db ->
            db.execute(
                "UPDATE upload SET cid = ?, expires_at = ? WHERE id = ?",
                root.toString(),
                clock.instant().plus(period),
                id));
  }

  void delete(UUID id) {
    jdbi.useHandle(db -> db.execute("DELETE FROM upload WHERE id = ?", id));
  }

  /** Those of the uploads whose bytes are no longer needed. */
  List<UUID> over(List<UUID> ids) {
    return jdbi.withHandle(
        db ->
            db.createQuery("SELECT unnest(:ids) EXCEPT SELECT id FROM upload WHERE cid IS NULL")
                .bindArray("ids", UUID.class, ids)
                .mapTo(UUID.class)
                .list());
  }
}
