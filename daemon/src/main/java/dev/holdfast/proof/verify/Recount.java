package dev.holdfast.proof.verify;

import dev.holdfast.ledger.fold.Grant;
import dev.holdfast.ledger.fold.Ledger;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.proof.receipt.Receipt;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Works out one receipt's grants and period again, from the payments on the chains. */
final class Recount {
  /** Other people's descriptors that are read in search of the CID, unless all are asked for. */
  private static final int MOST_SEARCHED = 1_000;

  private final Inquiry inquiry;
  private final Receipt receipt;
  private final Descriptors descriptors;
  private final Instant now;
  private final List<Grant> grants = new ArrayList<>();

  /** Those of the grants that a payment with parse for this very CID gave its members too. */
  private final List<Grant> forMembers = new ArrayList<>();

  /** No honest service could have said this. */
  private final List<String> wrong = new ArrayList<>();

  /** An honest service, or our own node, says this while it is a moment behind. */
  private final List<String> behind = new ArrayList<>();

  private final List<String> open = new ArrayList<>();
  private final Set<Cid> unsearched = new HashSet<>();
  private int confirmed;

  Recount(Inquiry inquiry, Receipt receipt, Descriptors descriptors, Instant now) {
    this.inquiry = inquiry;
    this.receipt = receipt;
    this.descriptors = descriptors;
    this.now = now;
  }

  /**
   * Call it once.
   *
   * @param isRead whether {@code payments} is complete for a chain
   * @param due the payments that the service has had time to count
   */
  void run(List<ChainPayment> payments, Predicate<String> isRead, Set<ChainPayment.Key> due) {
    var unclaimed = new LinkedHashMap<ChainPayment.Key, ChainPayment>();
    payments.forEach(payment -> unclaimed.put(payment.key(), payment));
    var claimed = new HashSet<ChainPayment.Key>();
    for (Receipt.Grant grant : receipt.grants()) {
      var key = ChainPayment.Key.of(grant);
      ChainPayment payment = unclaimed.remove(key);
      if (!claimed.add(key)) {
        wrong.add(key + " is counted twice");
      } else if (!isRead.test(grant.chain())) {
        add(key, Instant.ofEpochSecond(grant.time()), grant.duration());
      } else if (payment == null) {
        behind.add(key + " is not a payment for this CID on the chain");
      } else if (payment.gone()) {
        behind.add(key + " is counted, but was refunded");
      } else {
        recompute(payment, grant);
      }
    }
    List<ChainPayment> absent = unclaimed.values().stream().filter(it -> !it.refunded()).toList();
    Set<Cid> covering = covering(absent);
    absent.stream()
        .filter(payment -> covering.contains(payment.pin().cid()))
        .forEach(payment -> explain(payment, due.contains(payment.key())));
  }

  boolean mayCatchUp() {
    return wrong.isEmpty() && !behind.isEmpty();
  }

  /** A descriptor that was also paid for without parse may outlive its members. */
  boolean owesMembers() {
    return Ledger.paidUntil(forMembers).filter(now::isBefore).isPresent();
  }

  List<Check> checks() {
    var checks = new ArrayList<Check>();
    List<String> faults = Stream.concat(wrong.stream(), behind.stream()).toList();
    checks.add(
        faults.isEmpty()
            ? Check.pass(
                "payments",
                "the chains bear out %d of %d grants, and show no payment left out"
                    .formatted(confirmed, receipt.grants().size()))
            : Check.fail("payments", Check.some(faults)));
    if (!open.isEmpty()) {
      checks.add(Check.unknown("payments", Check.some(open)));
    }
    if (!unsearched.isEmpty()) {
      checks.add(
          Check.unknown(
              "payments",
              "descriptors that were paid for, may name this CID and were not read: "
                  + unsearched.size()));
    }
    Instant due = Ledger.paidUntil(grants).orElse(Instant.EPOCH);
    Instant stated = Instant.ofEpochSecond(receipt.paidUntil());
    checks.add(
        due.equals(stated)
            ? Check.pass("period", "the grants add up to " + due)
            : Check.fail(
                "period", "the receipt says %s, but the payments give %s".formatted(stated, due)));
    return checks;
  }

  private void add(ChainPayment.Key key, Instant time, long seconds) {
    // Grants of the same second give the same period in any order.
    grants.add(new Grant(time, key.chain(), grants.size(), seconds));
  }

  private void recompute(ChainPayment payment, Receipt.Grant grant) {
    OptionalLong bought =
        payment.pin().parse() ? shared(payment, grant.duration()) : OptionalLong.of(alone(payment));
    long seconds = bought.orElse(grant.duration());
    add(payment.key(), payment.time(), seconds);
    if (payment.pin().parse() && payment.pin().cid().equals(inquiry.cid())) {
      forMembers.add(grants.getLast());
    }
    if (seconds != grant.duration() || payment.time().getEpochSecond() != grant.time()) {
      wrong.add(
          "%s buys %d s from %s, not %d s from %s"
              .formatted(
                  payment.key(),
                  seconds,
                  payment.time(),
                  grant.duration(),
                  Instant.ofEpochSecond(grant.time())));
    } else if (bought.isPresent()) {
      confirmed++;
    }
  }

  private long alone(ChainPayment payment) {
    return Ledger.seconds(payment.credit(), List.of(receipt.size()));
  }

  /** What a parse payment buys for each root. Empty, with a finding, if that cannot be told. */
  private OptionalLong shared(ChainPayment payment, long claimed) {
    try {
      List<Cid> roots = descriptors.roots(payment.pin().cid());
      if (!roots.contains(inquiry.cid())) {
        wrong.add(payment.key() + " is for a descriptor that does not name this CID");
        return OptionalLong.empty();
      }
      if (!inquiry.full()
          && roots.stream()
              .anyMatch(root -> !root.equals(inquiry.cid()) && descriptors.isLarge(root))
          && seconds(payment, roots, descriptors::likelySize).equals(OptionalLong.of(claimed))) {
        open.add(
            payment.key() + " fits the sizes that its other roots declare; --full measures them");
        return OptionalLong.empty();
      }
      OptionalLong measured = seconds(payment, roots, descriptors::measuredSize);
      if (measured.isEmpty()) {
        open.add(payment.key() + " is shared with content that verify cannot measure");
      }
      return measured;
    } catch (Outage failure) {
      // Every root of a descriptor is owed the same seconds, so while they run all must be served.
      boolean excused =
          failure instanceof Remote.Refused refused
              && (refused.isBlocked() || payment.time().plusSeconds(claimed).isBefore(now));
      (excused ? open : behind)
          .add(payment.key() + " cannot be recomputed: " + Outage.describe(failure));
      return OptionalLong.empty();
    }
  }

  private OptionalLong seconds(
      ChainPayment payment, List<Cid> roots, Function<Cid, OptionalLong> sizeOf) {
    var sizes = new ArrayList<Long>();
    for (Cid root : roots) {
      OptionalLong size =
          root.equals(inquiry.cid()) ? OptionalLong.of(receipt.size()) : sizeOf.apply(root);
      if (size.isEmpty()) {
        return size;
      }
      sizes.add(size.getAsLong());
    }
    return OptionalLong.of(Ledger.seconds(payment.credit(), sizes));
  }

  /** The CID itself, and those of the paid descriptors that name it. The newest are read first. */
  private Set<Cid> covering(List<ChainPayment> payments) {
    var covering = new HashSet<>(Set.of(inquiry.cid()));
    List<Cid> candidates =
        payments.stream()
            .sorted(Comparator.comparing(ChainPayment::time).reversed())
            .map(payment -> payment.pin().cid())
            .filter(cid -> !cid.equals(inquiry.cid()))
            .distinct()
            .toList();
    unsearched.addAll(candidates);
    for (Cid descriptor :
        candidates.stream().limit(inquiry.full() ? Long.MAX_VALUE : MOST_SEARCHED).toList()) {
      try {
        if (descriptors.roots(descriptor).contains(inquiry.cid())) {
          covering.add(descriptor);
        }
        unsearched.remove(descriptor);
      } catch (Outage failure) {
        // An expired descriptor is refused. Anything else would cost a time-out for each one left.
        if (!(failure instanceof Remote.Refused)) {
          break;
        }
      }
    }
    return covering;
  }

  /** Accounts for a payment that covers the CID and is not in the receipt. */
  private void explain(ChainPayment payment, boolean due) {
    ChainPayment.Key key = payment.key();
    if (!due) {
      open.add(key + " is too new to be counted yet");
    } else if (payment.pin().parse() && !hasBegun(payment)) {
      open.add(key + " is not counted until all of its descriptor is pinned");
    } else {
      boolean old = payment.time().plus(ChainPayment.LONGEST_CONFIRMATION).isBefore(now);
      (old && !payment.pin().parse() ? wrong : behind).add(key + " is left out");
      if (!payment.pin().parse()) {
        add(key, payment.time(), alone(payment));
      }
    }
  }

  /** With escrow, the payer has the money back unless it is accepted. Without, we must look. */
  private boolean hasBegun(ChainPayment payment) {
    if (payment.escrow()) {
      return payment.accepted();
    }
    try {
      List<Cid> roots = descriptors.roots(payment.pin().cid());
      return !roots.isEmpty() && seconds(payment, roots, descriptors::measuredSize).isPresent();
    } catch (Outage notServed) {
      return false;
    }
  }
}
