package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNull;

import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The one sender of a key. Its jobs take turns at the next nonce, so that none starves another, and
 * one that fails holds up no other.
 */
final class KeySender implements Step {
  /** What one contract needs sent. */
  interface Job {
    EvmContract contract();

    /** Makes no call to the chain. */
    boolean hasWork();

    /** Whether what was signed for the contract, or would be now, still means what it should. */
    default boolean isSafe() {
      return true;
    }

    /**
     * Passes one call to {@code send}, or none.
     *
     * @param previous the last transaction to this contract, which has been mined or replaced
     * @return whether it did
     */
    boolean takeTurn(Optional<Outbox.Entry> previous, Consumer<EvmCall> send);
  }

  private final EvmKey key;
  private final Outbox outbox;

  /** In the order of their turns. Each job sends through the providers of its own network. */
  private final SequencedMap<Job, TransactionSender> jobs = new LinkedHashMap<>();

  KeySender(EvmKey key, Outbox outbox) {
    this.key = key;
    this.outbox = outbox;
  }

  Outbox outbox() {
    return outbox;
  }

  KeySender with(Job job) {
    jobs.put(job, new TransactionSender(job.contract(), key, outbox));
    return this;
  }

  @Override
  public boolean step() {
    List<Job> waiting = jobs.keySet().stream().filter(job -> job.hasWork() && runs(job)).toList();
    outbox
        .latestUpTo(Long.MAX_VALUE)
        .filter(last -> last.result() == null)
        .map(last -> ownerOf(last).orElse(jobs.firstEntry().getKey()))
        .or(() -> waiting.stream().findFirst())
        .flatMap(first -> blaming(first, () -> senderOf(first).freeNonce(this::mayResend)))
        .ifPresent(nonce -> offer(nonce, waiting));
    return false;
  }

  /** Some providers serve reads and refuse transactions. */
  private static <T> T blaming(Job job, Supplier<T> calls) {
    try {
      return calls.get();
    } catch (Outage failure) {
      job.contract().node().rpc().rotate();
      throw failure;
    }
  }

  /** Jobs are asked only now, so that a daemon with stale knowledge finds the nonce taken. */
  private void offer(long nonce, List<Job> waiting) {
    Outage failure = null;
    for (Job job : waiting) {
      try {
        if (blaming(job, () -> job.isSafe() && senderOf(job).offer(nonce, job))) {
          jobs.putLast(job, senderOf(job));
          break;
        }
      } catch (Outage e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** Nothing vouches for a call to a contract that is no longer configured, so it is called off. */
  private boolean mayResend(Outbox.Entry entry) {
    Optional<Job> owner = ownerOf(entry);
    if (owner.isEmpty() && !entry.isVoid() && !entry.call().to().equals(key.address())) {
      outbox.callOff(entry);
      return false;
    }
    return owner.map(job -> runs(job) && job.isSafe()).orElse(true);
  }

  private Optional<Job> ownerOf(Outbox.Entry entry) {
    return jobs.keySet().stream()
        .filter(job -> job.contract().address().equals(entry.call().to()))
        .findFirst();
  }

  private boolean runs(Job job) {
    return new Journal(outbox.jdbi()).state(job.contract().name()).halted() == null;
  }

  private TransactionSender senderOf(Job job) {
    return requireNonNull(jobs.get(job));
  }
}
