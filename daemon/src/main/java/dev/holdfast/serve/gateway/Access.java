package dev.holdfast.serve.gateway;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.serve.gateway.Candidates.Candidate;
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
  private final ConcurrencyLimit lookUps = new ConcurrencyLimit(4);

  /** Refusals are not kept, so content is served from the moment that it shows as pinned. */
  private volatile Cache<Cid, PaidRoot> granted = newCache();

  Access(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.roots = new Candidates(jdbi, clock);
    this.clock = clock;
  }

  /** Entries also age out, in case the news that one changed is lost with a connection. */
  private static Cache<Cid, PaidRoot> newCache() {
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
  @Nullable PaidRoot known(Cid cid) {
    PaidRoot paidRoot = granted.getIfPresent(cid);
    return paidRoot != null && paidRoot.paidUntil().isAfter(clock.instant()) ? paidRoot : null;
  }

  /** Throws the answer to give if there is none. */
  PaidRoot paidRoot(Cid cid) {
    if (cid.equals(PROBE)) {
      return new PaidRoot(0, PROBE, Ledger.END_OF_TIME);
    }
    Cache<Cid, PaidRoot> cache = granted;
    PaidRoot paidRoot = known(cid);
    if (paidRoot == null) {
      paidRoot = lookUp(cid);
      cache.put(cid, paidRoot);
    }
    return paidRoot;
  }

  boolean holds(PaidRoot paidRoot, Cid cid) {
    try (var _ = lookUps.enter()) {
      return jdbi.withHandle(
          db ->
              db.select(
                      "SELECT EXISTS (SELECT FROM root_block WHERE content_id = ? AND multihash = ? AND ? IN (codec, ?))",
                      paidRoot.id(),
                      cid.multihash(),
                      cid.codec(),
                      Codec.RAW)
                  .mapTo(Boolean.class)
                  .one());
    }
  }

  private PaidRoot lookUp(Cid cid) {
    List<Candidate> candidates = roots.of(cid);
    Instant now = clock.instant();
    return candidates.stream()
        .flatMap(candidate -> candidate.paidRootAt(now))
        .max(Comparator.comparing(PaidRoot::paidUntil))
        .orElseThrow(() -> refusal(candidates));
  }

  private static HttpError refusal(List<Candidate> candidates) {
    Optional<String> blocked =
        candidates.stream().map(Candidate::blocked).filter(Objects::nonNull).findAny();
    if (blocked.isPresent()) {
      return GatewayErrors.blocked(blocked.get());
    }
    if (candidates.stream().anyMatch(one -> one.state().matches("confirming|fetching"))) {
      return GatewayErrors.notPinnedYet();
    }
    return candidates.stream()
        .filter(one -> one.held() || one.state().equals("expired"))
        .flatMap(
            one ->
                Stream.ofNullable(one.paidUntil())
                    .map(end -> GatewayErrors.expired(one.root(), end)))
        .findFirst()
        .orElseGet(GatewayErrors::notPinned);
  }
}
