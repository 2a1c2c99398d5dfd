package dev.holdfast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.simulation.Model.Outcome;
import dev.holdfast.simulation.Model.Purchase;
import java.time.Clock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Judges removals and refunds by what the chains and the stores have seen. It never reads the
 * daemon's database.
 */
final class Referee {
  static final long GRACE_SECONDS = 45;

  /**
   * What the daemon is certain to know at some moment.
   *
   * @param payments final ones, after which its followers ran to the end without a fault
   * @param descriptors those that a worker read in a turn without a fault
   */
  record Known(Set<String> payments, Set<Sample> descriptors) {}

  private final Supplier<List<Purchase>> purchases;
  private final Clock clock;
  private final Known known = new Known(new HashSet<>(), new HashSet<>());
  private final Map<Sample, Long> storedAt = new HashMap<>();
  private final Map<Sample, Long> obtainableSince = new HashMap<>();

  Referee(Supplier<List<Purchase>> purchases, Clock clock) {
    this.purchases = purchases;
    this.clock = clock;
  }

  Known known() {
    return new Known(Set.copyOf(known.payments()), Set.copyOf(known.descriptors()));
  }

  void followerRead(String payment) {
    known.payments().add(payment);
  }

  void workerRead(Sample descriptor) {
    known.descriptors().add(descriptor);
  }

  /** A rescan reads the chain anew. */
  void forgetPayments() {
    known.payments().clear();
  }

  void stored(Sample root, long wantedAt) {
    storedAt.merge(root, wantedAt, Math::min);
  }

  /** Whether a node could fetch the root now, from its host or from another node. */
  void obtainable(Sample root, boolean obtainable) {
    if (obtainable) {
      obtainableSince.putIfAbsent(root, now());
    } else {
      obtainableSince.remove(root);
    }
  }

  /** Called before a store gives up a copy. */
  void checkRemoval(Sample root, String store, Known known) {
    assertThat(now())
        .withFailMessage(
            () ->
                "%s is removed from %s at %d, %d s too early; its payments are %s"
                    .formatted(
                        root,
                        store,
                        now(),
                        safeUntil(root, known) - now(),
                        purchases.get().stream()
                            .filter(it -> it.order().roots().contains(root))
                            .toList()))
        .isGreaterThanOrEqualTo(safeUntil(root, known));
  }

  /** Whether the root may go within so many seconds. */
  boolean mayGoWithin(Sample root, long seconds) {
    return safeUntil(root, known) <= now() + seconds;
  }

  /** Only a period that passed before the content was kept excuses the refund of a good payment. */
  void checkRefunds() {
    assertThat(purchases.get())
        .as("payments that were refunded and could have been honoured")
        .noneMatch(
            it ->
                it.outcome() == Outcome.REFUNDED
                    && canBeHonoured(it)
                    && it.time() + it.order().seconds() > it.outcomeTime());
  }

  private long safeUntil(Sample root, Known known) {
    List<Purchase> binding =
        purchases.get().stream()
            .filter(it -> it.outcome() == Outcome.ACCEPTED || binds(it, root, known))
            .toList();
    return Model.safeUntil(
        root,
        binding,
        purchases.get().stream()
            .filter(it -> root.equals(it.order().root()) || it.order().roots().contains(root))
            .mapToLong(Purchase::time)
            .min()
            .orElse(0),
        storedAt.getOrDefault(root, 0L),
        GRACE_SECONDS,
        it -> it.outcome() == Outcome.ACCEPTED || known.payments().contains(it.id()));
  }

  /** A descriptor protects its members only once it has been read. */
  private boolean binds(Purchase it, Sample root, Known known) {
    Sample paid = it.order().root();
    return canBeHonoured(it) && (root.equals(paid) || known.descriptors().contains(paid));
  }

  private boolean canBeHonoured(Purchase it) {
    return it.order().seconds() > 0
        && it.order().roots().stream()
            .allMatch(root -> obtainableSince.getOrDefault(root, Long.MAX_VALUE) < it.time());
  }

  private long now() {
    return clock.instant().getEpochSecond();
  }
}
