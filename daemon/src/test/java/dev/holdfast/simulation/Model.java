package dev.holdfast.simulation;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Paid periods as a stranger would work them out from the chains. It shares no code with the
 * ledger. Times are in seconds since the epoch.
 */
final class Model {
  /** What a payer asks for. With a null {@code root}, the CID is not one. */
  record Order(Sample root, boolean parse, long byteSeconds) {
    String cid() {
      return root == null ? "not a CID" : root.cid();
    }

    /** What it would keep: nothing, if the order makes no sense. */
    List<Sample> roots() {
      if (root == null || (parse && root.members() == null)) {
        return List.of();
      }
      return parse
          ? Stream.concat(Stream.of(root), root.members().stream()).toList()
          : List.of(root);
    }

    long seconds() {
      long billed = roots().stream().mapToLong(it -> Math.max(it.size(), 65_536)).sum();
      return billed == 0 ? 0 : byteSeconds / billed;
    }
  }

  /** Solana has no escrow, so a payment there is {@code OPEN} unless it is refunded. */
  enum Outcome {
    OPEN,
    ACCEPTED,
    REFUNDED,
    WITHDRAWN
  }

  /** A payment on a chain. Its {@code id} differs from fork to fork. */
  record Purchase(String id, Order order, long time, Outcome outcome, long outcomeTime) {
    boolean stands() {
      return outcome == Outcome.OPEN || outcome == Outcome.ACCEPTED;
    }
  }

  private Model() {}

  /** By CID. Among payments of one second, the order makes no difference. */
  static Map<String, Long> paidUntil(List<Purchase> purchases) {
    var until = new TreeMap<String, Long>();
    for (Sample root : Sample.ALL) {
      for (Purchase it : covering(root, purchases)) {
        until.put(root.cid(), extend(until.getOrDefault(root.cid(), 0L), it));
      }
    }
    return until;
  }

  /**
   * Before when a root must not be removed. A payment made within the grace period always counts. A
   * later one counts if the daemon knows of it, since nobody can see a payment as it is made.
   *
   * @param firstPaidAt when its first period began, which earns a whole grace period. A revival
   *     earns as much as it bought.
   * @param storedAt when the root was first wanted and stored, which earns a grace period too
   */
  static long safeUntil(
      Sample root,
      List<Purchase> purchases,
      long firstPaidAt,
      long storedAt,
      long grace,
      Predicate<Purchase> known) {
    long until = 0;
    long safe = storedAt + grace;
    long run = 0;
    for (Purchase it : covering(root, purchases)) {
      if (it.time() <= safe || known.test(it)) {
        long before = it.time() <= until ? run : 0;
        run = it.time() == firstPaidAt ? grace : before + it.order().seconds();
        until = extend(until, it);
        safe = Math.max(safe, until + Math.min(run, grace));
      }
    }
    return safe;
  }

  private static List<Purchase> covering(Sample root, List<Purchase> purchases) {
    return purchases.stream()
        .filter(it -> it.stands() && it.order().roots().contains(root) && it.order().seconds() > 0)
        .sorted(Comparator.comparingLong(Purchase::time))
        .toList();
  }

  private static long extend(long until, Purchase by) {
    return Math.max(until, by.time()) + by.order().seconds();
  }
}
