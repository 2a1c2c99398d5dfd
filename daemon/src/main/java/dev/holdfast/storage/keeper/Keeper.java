package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.ledger.content.Records;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.ledger.content.WorkOrder;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Service;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands due tasks to a bounded set of workers. Half of the workers are kept for first attempts, and
 * a fetch that is getting nowhere gives way when all are busy, so that content which nobody hosts
 * does not hold up content which somebody does.
 */
public final class Keeper implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(Keeper.class);
  private static final BackOff RETRY = new BackOff(250, 2, 15_000);

  private final Tasks tasks;
  private final Records records;
  private final Maintenance maintenance;
  private final Acquirer acquirer;
  private final Releaser releaser;
  private final int workers;
  private final Set<Task> active = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads =
      Executors.newThreadPerTaskExecutor(Thread.ofVirtual().name("keeper-", 1).factory());
  private final Loop dispatcher =
      new Loop("keeper", Duration.ofMillis(250), () -> dispatch(threads));
  private final Loop heartbeat =
      new Loop("keeper leases", Duration.ofSeconds(2), this::renewLeases);

  /**
   * Starts nothing.
   *
   * @param chainsReadThrough whether every chain has been read, with finality, past a time
   */
  public Keeper(
      Jdbi jdbi,
      Stores stores,
      Predicate<Instant> chainsReadThrough,
      Policy policy,
      KeeperSettings settings,
      MeterRegistry meters,
      Clock clock) {
    this.tasks = new Tasks(jdbi);
    this.records = new Records(jdbi, meters);
    this.acquirer =
        new Acquirer(
            stores, records, new BlockIndex(jdbi), new Cordons(jdbi), policy, settings, clock);
    this.releaser =
        new Releaser(jdbi, stores, records.releases(), chainsReadThrough, policy.gracePeriod());
    this.maintenance = new Maintenance(jdbi);
    this.workers = settings.workers();
  }

  public void wake() {
    dispatcher.wake();
  }

  /** One step: claims the tasks that are due, as far as workers are free, and hands them over. */
  public boolean dispatch(Executor executor) {
    tasks.claimFresh(workers - active.size()).forEach(task -> begin(task, executor));
    int retrying = (int) active.stream().filter(task -> task.attempts() > 0).count();
    tasks
        .claimRetries(Math.min(workers - active.size(), workers / 2 - retrying))
        .forEach(task -> begin(task, executor));
    return false;
  }

  private void begin(Task task, Executor executor) {
    active.add(task);
    executor.execute(
        () -> {
          try {
            work(task);
          } catch (RuntimeException failure) {
            LOG.warn("A task is left to its lease: {}", Outage.describe(failure));
          } finally {
            active.remove(task);
            if (!isCrowded()) {
              dispatcher.wake();
            }
          }
        });
  }

  private void work(Task task) {
    WorkOrder order = records.progress().order(task);
    Instant lapsedAt = order.lapsedAt();

    try {
      if (order.blocked()) {
        releaser.withdraw(task, order.cid());
      }
      if (order.canWait() && maintenance.pauses(task)) {
        return;
      }
      if (order.wanted() && !acquirer.acquire(task, order, this::isCrowded)) {
        tasks.postpone(task, Duration.ZERO, null);
      } else if (lapsedAt != null
          && order.stored()
          && !releaser.release(task, order.cid(), lapsedAt)) {
        tasks.postpone(task, Duration.ofSeconds(Math.min(1 + task.attempts() / 8, 300)), null);
      } else {
        tasks.finish(task, !isInBurst());
      }
    } catch (RuntimeException failure) {
      if (Thread.interrupted()) {
        tasks.postpone(task, Duration.ZERO, null);
        return;
      }
      if (Integer.bitCount(task.attempts() + 1) == 1) {
        LOG.warn(
            "{} will be tried again: {}",
            order.cid(),
            Outage.describe(failure),
            failure instanceof Outage ? null : failure);
      }
      tasks.postpone(task, RETRY.after(task.attempts()), Outage.describe(failure));
    }
  }

  /** More than a few workers are busy. The ledger's own polling then takes many results at once. */
  private boolean isInBurst() {
    return active.size() > Math.max(8, workers / 8);
  }

  /** Nearly all workers are busy. Tasks are then claimed several at a time. */
  private boolean isCrowded() {
    return active.size() > workers - Math.ceilDiv(workers, 8);
  }

  private boolean renewLeases() {
    if (!active.isEmpty()) {
      tasks.renew(List.copyOf(active));
    }
    return false;
  }

  @Override
  public void start() {
    heartbeat.start();
    dispatcher.start();
  }

  @Override
  public void close() {
    dispatcher.close();
    threads.shutdownNow();
    try {
      if (!threads.awaitTermination(5, TimeUnit.SECONDS)) {
        LOG.warn("{} tasks are left to their leases", active.size());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    heartbeat.close();
  }
}
