package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.Task;
import dev.holdfast.ledger.content.WorkOrder;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Refusal;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * Brings a DAG onto one node, within its allowance. The deadline counts only time in which a
 * healthy node made no progress, so neither an outage of ours nor a large DAG uses it up.
 */
final class Fetcher {
  /** A waiting fetch holds off the node's garbage collection, and that holds off new fetches. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

  private static final Duration WAIT_WHEN_CROWDED = Duration.ofSeconds(1);

  /** Reports come twice a second. A longer gap means that the node, or we, stood still. */
  private static final Duration LONGEST_GAP = Duration.ofSeconds(1);

  private final Policy policy;
  private final boolean hasFallback;

  /** How long the network gets before another source is tried, if there is one. */
  private final Duration firstWait;

  /** A node can lose track of what it asked a peer for, and only a new fetch asks again. */
  private final Duration laterWait;

  private final Clock clock;

  Fetcher(Policy policy, boolean hasFallback, Clock clock) {
    this.hasFallback = hasFallback;
    this.firstWait =
        Collections.min(List.of(policy.fetchDeadline().dividedBy(5), Duration.ofSeconds(10)));
    this.laterWait = Collections.min(List.of(policy.fetchDeadline().dividedBy(4), LONGEST_WAIT));
    this.policy = policy;
    this.clock = clock;
  }

  /**
   * Returns the DAG's size as the node counted it (0 if it did not), or empty after giving way.
   *
   * @param crowded whether other work is waiting for a worker
   * @throws Unkeepable if the DAG is too much, cannot be walked or is not to be had
   */
  OptionalLong fetch(Kubo node, Task task, WorkOrder order, BooleanSupplier crowded) {
    task.stall().countAgainst(order.demand());
    var watch =
        new Watch(
            task,
            Allowance.of(policy, order),
            task.attempts() == 0 && (hasFallback || !order.archives().isEmpty())
                ? firstWait
                : laterWait,
            crowded);
    try {
      if (node.fetch(order.cid(), watch)) {
        return OptionalLong.of(watch.last.bytes());
      }
    } catch (Refusal refusal) {
      // Once may be an accident of the node's.
      throw refusal.isAboutContent() && task.attempts() > 0
          ? new Unkeepable(Reason.unreadable(refusal.reason()))
          : refusal;
    }
    if (!node.hasPeers()) {
      task.stall().forgive();
      throw new Outage(node + " is connected to no peer");
    }
    if (task.stall().time().compareTo(policy.fetchDeadline()) >= 0) {
      throw new Unkeepable(Reason.unavailable(policy.fetchDeadline()));
    }
    return OptionalLong.empty();
  }

  private final class Watch implements Predicate<Kubo.Fetched> {
    private final Task task;
    private final Allowance allowance;
    private final Duration patience;
    private final BooleanSupplier crowded;
    private Kubo.Fetched last = new Kubo.Fetched(0, 0);
    private Instant lastReport = clock.instant();
    private Duration waited = Duration.ZERO;

    Watch(Task task, Allowance allowance, Duration patience, BooleanSupplier crowded) {
      this.patience = patience;
      this.task = task;
      this.allowance = allowance;
      this.crowded = crowded;
    }

    @Override
    public boolean test(Kubo.Fetched now) {
      allowance.check(now.bytes(), now.blocks());
      Duration gap =
          Collections.min(List.of(Duration.between(lastReport, clock.instant()), LONGEST_GAP));
      lastReport = clock.instant();
      if (now.equals(last)) {
        waited = waited.plus(gap);
        task.stall().add(gap);
      } else {
        waited = Duration.ZERO;
        task.stall().reached(now.blocks());
      }
      last = now;
      return task.stall().time().compareTo(policy.fetchDeadline()) < 0
          && waited.compareTo(crowded.getAsBoolean() ? WAIT_WHEN_CROWDED : patience) < 0;
    }
  }
}
