package dev.holdfast.content;

import static java.util.Objects.requireNonNull;

import dev.holdfast.chain.Decision;
import dev.holdfast.content.Claim.Standing;
import dev.holdfast.ledger.ByteSeconds;
import dev.holdfast.ledger.Grant;
import dev.holdfast.ledger.Ledger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules that make an {@link Assessment}. Pure: the time is an argument. */
final class Assessor {
  private final Policy policy;
  private final Holding content;
  private final List<Claim> claims;
  private final Instant now;
  private final @Nullable Instant paidUntil;

  /** Open claims that nothing stands in the way of. */
  private final List<Claim> live;

  private Assessor(Policy policy, Holding content, List<Claim> claims, Instant now) {
    this.policy = policy;
    this.content = content;
    this.claims = claims;
    this.now = now;
    this.paidUntil = Ledger.paidUntil(grants(claims.stream())).orElse(null);
    this.live =
        claims.stream()
            .filter(claim -> claim.isOpen() && claim.obstacle(content).isEmpty())
            .toList();
  }

  static Assessment assess(Policy policy, Holding content, List<Claim> claims, Instant now) {
    return new Assessor(policy, content, claims, now).assess();
  }

  private Assessment assess() {
    boolean owed = isOwed();
    long demand =
        live.stream().filter(this::waitsForThis).mapToLong(Claim::eventId).max().orElse(0);
    Map.Entry<State, Optional<Reason>> state = state(owed);
    return new Assessment(
        state.getKey(),
        state.getValue().orElse(null),
        paidUntil,
        owed || !live.isEmpty() || content.isStagedAt(now),
        content.pinnedAt() == null && content.stagedUntil() != null,
        content.blocked() == null && (owed || demand > 0),
        live.stream().anyMatch(Claim::needsMembers),
        owed ? Long.MAX_VALUE : budget(),
        demand,
        decisions());
  }

  /** Whether the content must be kept now, whatever a fetch costs. */
  private boolean isOwed() {
    if (paidUntil == null || !paidUntil.isAfter(now)) {
      return false;
    }
    return content.pinnedAt() != null
        || Ledger.paidUntil(
                grants(claims.stream().filter(claim -> claim.standing() == Standing.ACCEPTED)))
            .filter(now::isBefore)
            .isPresent();
  }

  private boolean waitsForThis(Claim claim) {
    return claim.next().filter(root -> root.id() == content.id()).isPresent();
  }

  /** Payments that fell short alone still add up, until they are rejected. */
  private long budget() {
    return claims.stream()
        .filter(Claim::isOpen)
        .map(claim -> claim.creditFor(content, policy.minimumPeriod()))
        .reduce(ByteSeconds.ZERO, ByteSeconds::plus)
        .per(policy.minimumPeriod().toSeconds());
  }

  private Map.Entry<State, Optional<Reason>> state(boolean owed) {
    String blocked = content.blocked();
    if (blocked != null) {
      return because(State.BLOCKED, Reason.blocked(blocked));
    }
    if (owed) {
      return content.complete()
          ? Map.entry(State.PINNED, Optional.empty())
          : because(
              State.FETCHING, content.pinnedAt() == null ? Reason.FETCHING : Reason.REPAIRING);
    }
    if (live.stream().anyMatch(claim -> claim.confirmed() && claim.next().isPresent())) {
      return because(State.FETCHING, Reason.FETCHING);
    }
    if (live.stream().anyMatch(claim -> !claim.confirmed())) {
      return because(State.CONFIRMING, Reason.CONFIRMING);
    }
    if (content.isStagedAt(now)) {
      return because(State.STAGED, Reason.staged(content.stagedUntil()));
    }
    Optional<Claim> newest =
        claims.stream().max(Comparator.comparing(Claim::time).thenComparingLong(Claim::eventId));
    Optional<Reason> failure =
        newest
            .filter(claim -> claim.standing() != Standing.ACCEPTED || claim.isOpen())
            .flatMap(claim -> claim.obstacle(content));
    if (failure.isEmpty() && paidUntil != null) {
      return because(State.EXPIRED, Reason.expired(paidUntil));
    }
    return because(
        State.FAILED,
        failure.orElse(content.stagedUntil() == null ? Reason.REORGANISED : Reason.NEVER_PAID));
  }

  private static Map.Entry<State, Optional<Reason>> because(State state, Reason reason) {
    return Map.entry(state, Optional.of(reason));
  }

  /** A payment is decided with its paid root, never with a member. */
  private Map<Long, Decision> decisions() {
    var decisions = new HashMap<Long, Decision>();
    var earned = new ArrayList<Claim>();
    Map<Grant, Instant> ends = new HashMap<>();
    Ledger.fold(grants(claims.stream()))
        .forEach(stretch -> ends.put(stretch.grant(), stretch.until()));
    for (Claim claim : claims) {
      if (claim.standing() != Standing.UNDECIDED
          || !claim.isFinal()
          || claim.root().id() != content.id()) {
        continue;
      }
      Optional<Instant> end = claim.grant().filter(_ -> claim.next().isEmpty()).map(ends::get);
      Optional<Reason> obstacle =
          claim
              .obstacle(content)
              .or(() -> end.filter(until -> cameTooLate(claim, until)).map(_ -> Reason.TOO_LATE));
      if (obstacle.isPresent()) {
        decisions.put(
            claim.eventId(), new Decision.Reject(obstacle.get().code(), obstacle.get().text()));
      } else if (end.isPresent()) {
        earned.add(claim);
      }
    }
    if (!earned.isEmpty()) {
      // The contract keeps this date for good, so it rests only on payments that cannot go back.
      Stream<Claim> accepted =
          claims.stream().filter(claim -> claim.standing() == Standing.ACCEPTED);
      Instant until =
          Ledger.paidUntil(grants(Stream.concat(accepted, earned.stream()))).orElseThrow();
      var accept = new Decision.Accept(requireNonNull(content.size()), until);
      earned.forEach(claim -> decisions.put(claim.eventId(), accept));
    }
    return decisions;
  }

  /** We do not keep money for a period that passed while we were later than we promise to be. */
  private boolean cameTooLate(Claim claim, Instant periodEnd) {
    return claim.roots().stream()
        .map(Holding::pinnedAt)
        .anyMatch(
            at ->
                at != null
                    && at.isAfter(periodEnd)
                    && at.isAfter(claim.time().plus(policy.fetchDeadline())));
  }

  private static List<Grant> grants(Stream<Claim> claims) {
    return claims.flatMap(claim -> claim.grant().stream()).toList();
  }
}
