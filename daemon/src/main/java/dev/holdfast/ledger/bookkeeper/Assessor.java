package dev.holdfast.ledger.bookkeeper;

import static java.util.Objects.requireNonNull;

import dev.holdfast.ledger.bookkeeper.CoveringPayment.Standing;
import dev.holdfast.ledger.content.Assessment;
import dev.holdfast.ledger.content.ObservedRoot;
import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.fold.Grant;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.policy.Reason;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules that make an {@link Assessment}. Pure: the time is an argument. */
final class Assessor {
  private final Policy policy;
  private final ObservedRoot content;
  private final List<CoveringPayment> payments;
  private final Instant now;
  private final @Nullable Instant paidUntil;

  /** Open payments that nothing stands in the way of. */
  private final List<CoveringPayment> live;

  private Assessor(
      Policy policy, ObservedRoot content, List<CoveringPayment> payments, Instant now) {
    this.policy = policy;
    this.content = content;
    this.payments = payments;
    this.now = now;
    this.paidUntil = Ledger.paidUntil(grants(payments.stream())).orElse(null);
    this.live =
        payments.stream()
            .filter(payment -> payment.isOpen() && payment.obstacle(content).isEmpty())
            .toList();
  }

  static Assessment assess(
      Policy policy, ObservedRoot content, List<CoveringPayment> payments, Instant now) {
    return new Assessor(policy, content, payments, now).assess();
  }

  private Assessment assess() {
    boolean owed = isOwed();
    long demand =
        live.stream()
            .filter(this::waitsForThis)
            .mapToLong(CoveringPayment::eventId)
            .max()
            .orElse(0);
    Map.Entry<State, Optional<Reason>> state = state(owed);
    return new Assessment(
        state.getKey(),
        state.getValue().orElse(null),
        paidUntil,
        owed || !live.isEmpty() || content.isStagedAt(now),
        content.pinnedAt() == null && content.stagedUntil() != null,
        content.blocked() == null && (owed || demand > 0),
        live.stream().anyMatch(CoveringPayment::needsMembers),
        owed ? Long.MAX_VALUE : budget(),
        demand,
        acceptedSeconds(),
        decisions());
  }

  /** Whether the content must be kept now, whatever a fetch costs. */
  private boolean isOwed() {
    if (paidUntil == null || !paidUntil.isAfter(now)) {
      return false;
    }
    return content.pinnedAt() != null
        || Ledger.paidUntil(grants(accepted())).filter(now::isBefore).isPresent();
  }

  private Stream<CoveringPayment> accepted() {
    return payments.stream().filter(payment -> payment.standing() == Standing.ACCEPTED);
  }

  private NavigableMap<Long, Long> acceptedSeconds() {
    var seconds = new TreeMap<Long, Long>();
    accepted().forEach(payment -> seconds.put(payment.eventId(), payment.seconds().orElse(0)));
    return seconds;
  }

  private boolean waitsForThis(CoveringPayment payment) {
    return payment.next().filter(root -> root.id() == content.id()).isPresent();
  }

  /** Payments that fell short alone still add up, until they are rejected. */
  private long budget() {
    return payments.stream()
        .filter(CoveringPayment::isOpen)
        .map(payment -> payment.creditFor(content, policy.minimumPeriod()))
        .reduce(ByteSeconds.ZERO, ByteSeconds::plus)
        .per(policy.minimumPeriod().toSeconds());
  }

  private Map.Entry<State, Optional<Reason>> state(boolean owed) {
    String blocked = content.blocked();
    if (blocked != null) {
      return because(State.BLOCKED, Reason.blocked(blocked));
    }
    if (owed) {
      return content.kept()
          ? Map.entry(State.PINNED, Optional.empty())
          : because(
              State.FETCHING, content.pinnedAt() == null ? Reason.FETCHING : Reason.REPAIRING);
    }
    if (live.stream().anyMatch(payment -> payment.confirmed() && payment.next().isPresent())) {
      return because(State.FETCHING, Reason.FETCHING);
    }
    if (live.stream().anyMatch(payment -> !payment.confirmed())) {
      return because(State.CONFIRMING, Reason.CONFIRMING);
    }
    if (content.isStagedAt(now)) {
      return because(State.STAGED, Reason.staged(content.stagedUntil()));
    }
    Optional<CoveringPayment> newest =
        payments.stream()
            .max(
                Comparator.comparing(CoveringPayment::time)
                    .thenComparingLong(CoveringPayment::eventId));
    Optional<Reason> failure =
        newest
            .filter(payment -> payment.standing() != Standing.ACCEPTED || payment.isOpen())
            .flatMap(payment -> payment.obstacle(content));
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
    var earned = new ArrayList<CoveringPayment>();
    Map<Grant, Instant> ends = new HashMap<>();
    Ledger.fold(grants(payments.stream()))
        .forEach(stretch -> ends.put(stretch.grant(), stretch.until()));
    for (CoveringPayment payment : payments) {
      if (!payment.isFinal() || payment.root().id() != content.id()) {
        continue;
      }
      Optional<Instant> end = payment.grant().filter(_ -> payment.next().isEmpty()).map(ends::get);
      if (payment.standing() == Standing.REVOCABLE
          && payment.seconds().orElse(0) > 0
          && end.filter(now::isBefore).isPresent()
          && payment.roots().stream().allMatch(root -> root.blocked() == null)) {
        // It is getting its time after all, and must not get the money back as well.
        earned.add(payment);
      }
      if (payment.standing() != Standing.UNDECIDED) {
        continue;
      }
      Optional<Reason> obstacle =
          payment
              .obstacle(content)
              .or(() -> end.filter(until -> cameTooLate(payment, until)).map(_ -> Reason.TOO_LATE));
      if (obstacle.isPresent()) {
        decisions.put(
            payment.eventId(), new Decision.Reject(obstacle.get().code(), obstacle.get().text()));
      } else if (end.isPresent()) {
        earned.add(payment);
      }
    }
    if (!earned.isEmpty()) {
      // The contract keeps this date for good, so it rests only on payments that cannot go back.

      Instant until =
          Ledger.paidUntil(grants(Stream.concat(accepted(), earned.stream()))).orElseThrow();
      var accept = new Decision.Accept(requireNonNull(content.size()), until);
      earned.forEach(payment -> decisions.put(payment.eventId(), accept));
    }
    return decisions;
  }

  /** We do not keep money for a period that passed while we were later than we promise to be. */
  private boolean cameTooLate(CoveringPayment payment, Instant periodEnd) {
    return payment.roots().stream()
        .map(ObservedRoot::pinnedAt)
        .anyMatch(
            at ->
                at != null
                    && at.isAfter(periodEnd)
                    && at.isAfter(payment.time().plus(policy.fetchDeadline())));
  }

  private static List<Grant> grants(Stream<CoveringPayment> payments) {
    return payments.flatMap(payment -> payment.grant().stream()).toList();
  }
}
