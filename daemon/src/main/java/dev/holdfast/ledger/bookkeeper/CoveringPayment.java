package dev.holdfast.ledger.bookkeeper;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.content.ObservedRoot;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.fold.Grant;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.ledger.policy.Reason;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A payment together with the roots that it pays for.
 *
 * @param roots the paid root, followed with {@code parse} by those of its members that are known
 * @param rejection why it was rejected or refunded
 */
public record CoveringPayment(
    long eventId,
    String paymentId,
    String chain,
    long position,
    Instant time,
    ByteSeconds credit,
    long mostSeconds,
    boolean parse,
    boolean confirmed,
    boolean isFinal,
    Standing standing,
    @Nullable Reason rejection,
    List<ObservedRoot> roots) {

  enum Standing {
    UNDECIDED,
    ACCEPTED,
    /** Still in the fold, as a stranger would count it, until its refund is on the chain. */
    REJECTED,
    /** Rejected with no escrow and no refund under way, so it can still be accepted. */
    REVOCABLE,
    REFUNDED
  }

  ObservedRoot root() {
    return roots.getFirst();
  }

  boolean needsMembers() {
    return parse && !root().membersKnown();
  }

  /** What the credit buys, once every size is measured. */
  OptionalLong seconds() {
    List<Long> sizes = roots.stream().map(ObservedRoot::size).filter(Objects::nonNull).toList();
    return needsMembers() || sizes.size() < roots.size()
        ? OptionalLong.empty()
        : OptionalLong.of(Math.min(mostSeconds, Ledger.seconds(credit, sizes)));
  }

  /** Its place in the fold. The roots of a descriptor begin together, once all have been pinned. */
  public Optional<Grant> grant() {
    boolean begun =
        !parse
            || standing == Standing.ACCEPTED
            || roots.stream().allMatch(root -> root.pinnedAt() != null);
    return confirmed && standing != Standing.REFUNDED && begun
        ? seconds().stream()
            .mapToObj(seconds -> new Grant(time, chain, position, seconds))
            .findAny()
        : Optional.empty();
  }

  /** The root to work on. They go one at a time, so that together they stay within the budget. */
  Optional<ObservedRoot> next() {
    return needsMembers()
        ? Optional.of(root())
        : roots.stream().filter(root -> !root.kept()).findFirst();
  }

  /** Why it cannot be honoured, as things stand. */
  Optional<Reason> obstacle(ObservedRoot seenFrom) {
    if (rejection != null) {
      return Optional.of(rejection);
    }
    String membersError = root().membersError();
    if (parse && membersError != null) {
      return Optional.of(Reason.invalidDescriptor(membersError));
    }
    for (ObservedRoot root : roots) {
      String blocked = root.blocked();
      if (blocked != null && standing == Standing.UNDECIDED) {
        return Optional.of(
            root.id() == seenFrom.id()
                ? Reason.blocked(blocked)
                : Reason.blocked(blocked).about(root.cid()));
      }
      Reason failure = root.failure();
      if (failure != null && !root.kept() && root.failedDemand() >= eventId) {
        return Optional.of(root.id() == seenFrom.id() ? failure : failure.about(root.cid()));
      }
    }
    return seconds().orElse(1) == 0 ? Optional.of(Reason.BUYS_NOTHING) : Optional.empty();
  }

  /** Whether it has yet to show what it buys. An accepted one has, unless the database was lost. */
  boolean isOpen() {
    return standing == Standing.UNDECIDED || (standing == Standing.ACCEPTED && seconds().isEmpty());
  }

  /** The credit that is left for one root after the others have been kept for this long. */
  ByteSeconds creditFor(ObservedRoot one, Duration period) {
    long others =
        roots.stream()
            .filter(root -> root.id() != one.id())
            .mapToLong(root -> Ledger.billableSize(requireNonNullElse(root.size(), 0L)))
            .sum();
    return new ByteSeconds(
        credit
            .value()
            .subtract(ByteSeconds.of(others, period.toSeconds()).value())
            .max(BigInteger.ZERO));
  }
}
