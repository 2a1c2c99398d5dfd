package dev.holdfast.gateway;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.holdfast.cid.Cid;
import dev.holdfast.cid.Codec;
import dev.holdfast.db.Rows;
import dev.holdfast.http.HttpError;
import dev.holdfast.ledger.Ledger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Decides whether a CID may be served: it is a paid root, or a block inside one. */
final class Access {
  /** The empty block, with which clients probe a gateway. */
  static final Cid PROBE = Cid.parseBare("bafkqaaa");

  /** Under another codec a block's bytes could read as links to unpaid blocks. Raw has no links. */
  private static final String IS_BLOCK = "multihash = :hash AND (codec = :codec OR :raw)";

  private static final String CANDIDATES =
      """
      SELECT id, cid, state, blocked, paid_until, pinned_at FROM content WHERE cid = :cid
      UNION ALL (
        SELECT id, cid, state, blocked, paid_until, pinned_at FROM block JOIN content ON id = content_id
        WHERE %s AND pinned_at IS NOT NULL
        ORDER BY (blocked IS NULL AND paid_until > :now) DESC NULLS LAST, paid_until DESC NULLS LAST, id
        LIMIT 1)
      """
          .formatted(IS_BLOCK);

  private record Candidate(
      long id,
      Cid root,
      String state,
      @Nullable String blocked,
      @Nullable Instant paidUntil,
      boolean held) {
    static Candidate read(ResultSet row) throws SQLException {
      return new Candidate(
          row.getLong("id"),
          Cid.parseBare(row.getString("cid")),
          row.getString("state"),
          row.getString("blocked"),
          Rows.nullableInstant(row, "paid_until"),
          row.getObject("pinned_at") != null);
    }

    Stream<Holder> holderAt(Instant now) {
      return held && blocked == null && paidUntil != null && paidUntil.isAfter(now)
          ? Stream.of(new Holder(id, root, paidUntil))
          : Stream.empty();
    }
  }

  private final Jdbi jdbi;
  private final Clock clock;

  /** A flood of unpaid CIDs must leave connections for the ledger. */
  private final Lanes lookUps = new Lanes(4);

  /** Refusals are not kept, so content is served from the moment that it shows as pinned. */
  private volatile Cache<Cid, Holder> granted = newCache();

  Access(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
  }

  /** Entries also age out, in case the news that one changed is lost with a connection. */
  private static Cache<Cid, Holder> newCache() {
    return Caffeine.newBuilder()
        .maximumSize(50_000)
        .expireAfterWrite(Duration.ofMinutes(1))
        .build();
  }

  /** A new cache, so that a look-up still in flight cannot put its old answer back. */
  void forget() {
    granted = newCache();
  }

  /** What is known without asking the database. */
  @Nullable Holder known(Cid cid) {
    Holder holder = granted.getIfPresent(cid);
    return holder != null && holder.paidUntil().isAfter(clock.instant()) ? holder : null;
  }

  /** Throws the answer to give if there is none. */
  Holder holder(Cid cid) {
    if (cid.equals(PROBE)) {
      return new Holder(0, PROBE, Ledger.END_OF_TIME);
    }
    Cache<Cid, Holder> cache = granted;
    Holder holder = known(cid);
    if (holder == null) {
      holder = lookUp(cid);
      cache.put(cid, holder);
    }
    return holder;
  }

  boolean holds(Holder holder, Cid cid) {
    try (var _ = lookUps.enter()) {
      return jdbi.withHandle(
          db ->
              db.createQuery(
                      "SELECT EXISTS (SELECT FROM block WHERE content_id = :id AND "
                          + IS_BLOCK
                          + ")")
                  .bind("id", holder.id())
                  .bindMap(block(cid))
                  .mapTo(Boolean.class)
                  .one());
    }
  }

  private static Map<String, Object> block(Cid cid) {
    return Map.of("hash", cid.multihash(), "codec", cid.codec(), "raw", cid.codec() == Codec.RAW);
  }

  private Holder lookUp(Cid cid) {
    List<Candidate> candidates;
    try (var _ = lookUps.enter()) {
      candidates =
          jdbi.withHandle(
              db ->
                  db.createQuery(CANDIDATES)
                      .bind("cid", cid.toString())
                      .bind("now", clock.instant())
                      .bindMap(block(cid))
                      .map((row, _) -> Candidate.read(row))
                      .list());
    }
    Instant now = clock.instant();
    return candidates.stream()
        .flatMap(candidate -> candidate.holderAt(now))
        .max(Comparator.comparing(Holder::paidUntil))
        .orElseThrow(() -> refusal(candidates));
  }

  private static HttpError refusal(List<Candidate> candidates) {
    Optional<String> blocked =
        candidates.stream().map(Candidate::blocked).filter(Objects::nonNull).findAny();
    if (blocked.isPresent()) {
      return Refusals.blocked(blocked.get());
    }
    if (candidates.stream().anyMatch(one -> one.state().matches("confirming|fetching"))) {
      return Refusals.notPinnedYet();
    }
    return candidates.stream()
        .filter(one -> one.held() || one.state().equals("expired"))
        .flatMap(
            one -> Stream.ofNullable(one.paidUntil()).map(end -> Refusals.expired(one.root(), end)))
        .findFirst()
        .orElseGet(Refusals::notPinned);
  }
}
