package dev.holdfast.serve.upload;

import dev.holdfast.ledger.content.Staging;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.text.Units;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Counts what is arriving and what is staged, by address and in all. Every claim is made and
 * checked under one lock in the database, so concurrent uploads to any daemons cannot overdraw.
 */
final class Quotas {
  /** What a crashed daemon had reserved is free again after this long. */
  private static final Duration LEASE = Duration.ofMinutes(1);

  private record Use(long byAddress, long total) {}

  private final Jdbi jdbi;
  private final UploadSettings settings;
  private final Clock clock;
  private final Set<UUID> open = ConcurrentHashMap.newKeySet();

  Quotas(Jdbi jdbi, UploadSettings settings, Clock clock) {
    this.jdbi = jdbi;
    this.settings = settings;
    this.clock = clock;
  }

  /** Room for an upload that lasts as long as its request. */
  Lease lease(String address, long bytes) {
    var lease = new Lease(UUID.randomUUID());
    jdbi.useTransaction(db -> reserve(db, lease.id, address, bytes, clock.instant().plus(LEASE)));
    lease.reserved = bytes;
    open.add(lease.id);
    return lease;
  }

  void reserve(Handle db, UUID upload, String address, long bytes, Instant until) {
    lock(db);
    db.execute(
        "INSERT INTO upload (id, address, reserved, expires_at) VALUES (?, ?, ?, ?)",
        upload,
        address,
        Ledger.billableSize(bytes),
        until);
    check(db, address);
  }

  /** Raises a reservation to {@code bytes}. */
  void raise(UUID upload, long bytes) {
    jdbi.useTransaction(
        db -> {
          lock(db);
          db.execute(
              "UPDATE upload SET reserved = greatest(reserved, ?) WHERE id = ?", bytes, upload);
          check(db, addressOf(db, upload));
        });
  }

  /** Stages the roots, all or none, and counts their sizes in place of the reservation. */
  void stage(UUID upload, Map<Cid, Long> sizes, Instant until) {
    jdbi.useTransaction(
        db -> {
          lock(db);
          String address = addressOf(db, upload);
          Staging.lock(db, sizes.keySet());
          sizes.forEach(
              (root, size) -> {
                Staging.stage(db, root, size, until);
                db.execute(
                    "INSERT INTO upload_root VALUES (?, ?, ?, ?) ON CONFLICT (cid, address) DO UPDATE SET expires_at = excluded.expires_at",
                    root.toString(),
                    address,
                    Ledger.billableSize(size),
                    until);
              });
          db.execute("UPDATE upload SET reserved = 0 WHERE id = ?", upload);
          check(db, address);
        });
  }

  /** Renews this daemon's leases, and forgets whatever has run out. */
  void sweep() {
    Instant now = clock.instant();
    jdbi.useHandle(
        db -> {
          db.createUpdate(
                  "UPDATE upload SET expires_at = greatest(expires_at, :until) WHERE id = ANY(:ids)")
              .bind("until", now.plus(LEASE))
              .bindArray("ids", UUID.class, Set.copyOf(open))
              .execute();
          db.execute("DELETE FROM upload WHERE expires_at <= ?", now);
          db.execute("DELETE FROM upload_root WHERE expires_at <= ?", now);
        });
  }

  private static void lock(Handle db) {
    db.execute("SELECT pg_advisory_xact_lock(hashtextextended('upload quotas', 0))");
  }

  private static String addressOf(Handle db, UUID upload) {
    return db.select("SELECT address FROM upload WHERE id = ?", upload)
        .mapTo(String.class)
        .findOne()
        .orElseThrow(
            () -> new HttpError(410, "UPLOAD_EXPIRED", "The upload has expired. Start it again."));
  }

  /** A root that several addresses staged counts for each of them, and once in the total. */
  private void check(Handle db, String address) {
    Use use =
        db.createQuery(
                """
                SELECT coalesce(sum(bytes) FILTER (WHERE own), 0), coalesce(sum(bytes), 0) FROM (
                  SELECT reserved AS bytes, address = :address AS own FROM upload WHERE expires_at > :now
                  UNION ALL
                  SELECT max(bytes), bool_or(address = :address) FROM upload_root JOIN root USING (cid)
                  WHERE expires_at > :now AND staged_until > :now GROUP BY cid) held
                """)
            .bind("address", address)
            .bind("now", clock.instant())
            .map((row, _) -> new Use(row.getLong(1), row.getLong(2)))
            .one();
    if (use.byAddress() > settings.addressQuota()) {
      throw new HttpError(
          429,
          "QUOTA_EXCEEDED",
          "Unpaid uploads from your address would pass %s. Pay for the earlier ones, or wait up to %s until they go."
              .formatted(
                  Units.bytes(settings.addressQuota()), Units.duration(settings.stagingPeriod())));
    }
    if (use.total() > settings.totalQuota()) {
      throw UploadErrors.noRoom();
    }
  }

  /** A reservation that this daemon renews until it is closed. */
  final class Lease implements AutoCloseable {
    private static final long LARGEST_STEP = 8 << 20;

    private final UUID id;
    private long reserved;

    private Lease(UUID id) {
      this.id = id;
    }

    UUID id() {
      return id;
    }

    /** Reserves a little ahead where there is room, so that a stream makes few transactions. */
    void cover(long bytes) {
      if (bytes <= reserved) {
        return;
      }
      try {
        reserved = bytes + Math.min(bytes / 4, LARGEST_STEP);
        raise(id, reserved);
      } catch (HttpError nearTheQuota) {
        reserved = bytes;
        raise(id, reserved);
      }
    }

    @Override
    public void close() {
      open.remove(id);
      jdbi.useHandle(db -> db.execute("DELETE FROM upload WHERE id = ?", id));
    }
  }
}
