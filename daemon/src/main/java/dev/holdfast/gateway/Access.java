package dev.holdfast.gateway;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.holdfast.cid.Cid;
import dev.holdfast.cid.Codec;
import dev.holdfast.gateway.Candidates.Candidate;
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
final class Access {
  /** The empty block, with which clients probe a gateway. */
  static final Cid PROBE = Cid.parseBare("bafkqaaa");

  private final Jdbi jdbi;
  private final Candidates roots;
  private final Clock clock;

  /** A flood of requests must leave connections for the ledger. */
  private final Lanes lookUps = new Lanes(4);

  /** Refusals are not kept, so content is served from the moment that it shows as pinned. */
  private volatile Cache<Cid, Holder> granted = newCache();

  Access(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.roots = new Candidates(jdbi, clock);
    this.clock = clock;
  }

  /** Entries also age out, in case the news that one changed is lost with a connection. */
  private static Cache<Cid, Holder> newCache() {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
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
              db.select(
                      "SELECT EXISTS (SELECT FROM block WHERE content_id = ? AND multihash = ? AND ? IN (codec, ?))",
                      holder.id(),
                      cid.multihash(),
                      cid.codec(),
                      Codec.RAW)
                  .mapTo(Boolean.class)
                  .one());
    }
  }

  private Holder lookUp(Cid cid) {
    List<Candidate> candidates = roots.of(cid);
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
