package dev.holdfast.gateway;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.holdfast.cid.Cid;
import dev.holdfast.cid.Codec;
import dev.holdfast.db.Rows;
import dev.holdfast.http.HttpError;
import dev.holdfast.ledger.Ledger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Decides whether a CID may be served: it is a paid root, or a block inside one. */
public final class Access {
  /** The empty block, with which clients probe a gateway. */
  private static final Cid PROBE = Cid.parseBare("bafkqaaa");

  private record Holder(String state, @Nullable Instant paidUntil, boolean held) {}

  private final Jdbi jdbi;
  private final Clock clock;

  private volatile Cache<Cid, Instant> granted = newCache();

  public Access(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
  }

  /** Entries also age out, in case the news that one changed is lost with a connection. */
  private static Cache<Cid, Instant> newCache() {
    return Caffeine.newBuilder()
        .maximumSize(100_000)
        .expireAfterWrite(Duration.ofSeconds(10))
        .build();
  }

  /** A new cache, so that a look-up still in flight cannot put its old answer back. */
  public void forget() {
    granted = newCache();
  }

  /** Until when the CID is paid for. Throws the answer to give if it is not. */
  Instant paidUntil(Cid cid) {
    if (cid.equals(PROBE)) {
      return Ledger.END_OF_TIME;
    }
    Cache<Cid, Instant> cache = granted;
    Instant until = cache.getIfPresent(cid);
    if (until == null || !until.isAfter(clock.instant())) {
      until = lookUp(cid);
      cache.put(cid, until);
    }
    return until;
  }

  private Instant lookUp(Cid cid) {
    // Under another codec a block's bytes could read as links to unpaid blocks. Raw has no links.
    List<Holder> holders =
        jdbi.withHandle(
            db ->
                db.createQuery(
                        """
                        SELECT state, paid_until, pinned_at FROM content WHERE cid = :cid
                        UNION ALL (
                          SELECT state, paid_until, pinned_at FROM block JOIN content ON id = content_id
                          WHERE multihash = :hash AND (codec = :codec OR :raw) AND pinned_at IS NOT NULL
                          ORDER BY paid_until DESC NULLS LAST LIMIT 1)
                        """)
                    .bind("cid", cid.toString())
                    .bind("hash", cid.multihash())
                    .bind("codec", cid.codec())
                    .bind("raw", cid.codec() == Codec.RAW)
                    .map(
                        (row, _) ->
                            new Holder(
                                row.getString("state"),
                                Rows.nullableInstant(row, "paid_until"),
                                row.getObject("pinned_at") != null))
                    .list());
    Optional<Instant> until = latest(holders.stream().filter(Holder::held));
    if (until.filter(clock.instant()::isBefore).isPresent()) {
      return until.get();
    }
    if (holders.stream()
        .anyMatch(
            holder -> holder.state().equals("confirming") || holder.state().equals("fetching"))) {
      throw new HttpError(
          404,
          "NOT_PINNED_YET",
          "A payment has been seen and the content is not pinned yet. Try again shortly.");
    }
    throw until
        .or(() -> latest(holders.stream().filter(holder -> holder.state().equals("expired"))))
        .map(
            ended ->
                new HttpError(
                    402,
                    "EXPIRED",
                    "The paid period ended at %s. Anyone can renew it by paying for the CID again: holdfast pin %s --days 30"
                        .formatted(ended, cid)))
        .orElseGet(
            () ->
                new HttpError(
                    404,
                    "NOT_PINNED",
                    "This gateway serves only content that is paid for and pinned."));
  }

  private static Optional<Instant> latest(Stream<Holder> holders) {
    return holders.map(Holder::paidUntil).filter(Objects::nonNull).max(Comparator.naturalOrder());
  }
}
