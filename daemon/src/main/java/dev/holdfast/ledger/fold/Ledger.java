package dev.holdfast.ledger.fold;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Turns credit into seconds, and a CID's grants into its paid period. */
public final class Ledger {
  public static final long SMALLEST_BILLABLE_SIZE = 65_536;
  public static final Instant END_OF_TIME = Instant.parse("9999-12-31T23:59:59Z");

  /** The stretch of time that one grant bought. */
  public record Stretch(Grant grant, Instant from, Instant until) {}

  private Ledger() {}

  public static long billableSize(long size) {
    return Math.max(size, SMALLEST_BILLABLE_SIZE);
  }

  /** What the credit buys for each of the distinct roots with these measured sizes. */
  public static long seconds(ByteSeconds credit, List<Long> sizes) {
    long billable = sizes.stream().map(Ledger::billableSize).reduce(0L, Math::addExact);
    return Math.min(credit.per(billable), END_OF_TIME.getEpochSecond());
  }

  /** Lays the grants end to end, in an order that does not depend on the order given. */
  public static List<Stretch> fold(Collection<Grant> grants) {
    var stretches = new ArrayList<Stretch>(grants.size());
    long end = END_OF_TIME.getEpochSecond();
    long until = 0;
    for (Grant grant : grants.stream().sorted().toList()) {
      long from = Math.clamp(grant.time().getEpochSecond(), until, end);
      until = from + Math.min(grant.seconds(), end - from);
      stretches.add(new Stretch(grant, Instant.ofEpochSecond(from), Instant.ofEpochSecond(until)));
    }
    return stretches;
  }

  public static Optional<Instant> paidUntil(Collection<Grant> grants) {
    return grants.isEmpty() ? Optional.empty() : Optional.of(fold(grants).getLast().until());
  }
}
