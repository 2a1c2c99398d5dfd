package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNull;

import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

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
    Optional<Job> inFlight =
        outbox
            .latestUpTo(Long.MAX_VALUE)
            .filter(last -> last.result() == null)
            .map(last -> ownerOf(last).orElse(jobs.firstEntry().getKey()));
    var failures = new LinkedHashMap<EvmNetwork, Outage>();
    // Any network with this chain id can tell the nonce, so one that is down is passed over.
    for (Job job : Stream.concat(inFlight.stream(), waiting.stream()).toList()) {
      try {
        if (!failures.containsKey(job.contract().network())) {
          senderOf(job)
              .freeNonce(entry -> mayResend(entry, failures.keySet()))
              .ifPresent(nonce -> offer(nonce, waiting, failures));
          break;
        }
      } catch (Outage failure) {
        blame(job, failure, failures);
      }
    }
    if (!failures.isEmpty()) {
      throw failures.firstEntry().getValue();
    }
    return false;
  }

  /** Some providers serve reads and refuse transactions. */
  private static void blame(Job job, Outage failure, Map<EvmNetwork, Outage> failures) {
    job.contract().node().rpc().rotate();
    failures.put(job.contract().network(), failure);
  }

  /** Jobs are asked only now, so that a daemon with stale knowledge finds the nonce taken. */
  private void offer(long nonce, List<Job> waiting, Map<EvmNetwork, Outage> failures) {
    for (Job job : waiting) {
      try {
        if (job.isSafe() && senderOf(job).offer(nonce, job)) {
          jobs.putLast(job, senderOf(job));
          return;
        }
      } catch (Outage failure) {
        blame(job, failure, failures);
      }
    }
  }

  /** Nothing vouches for a call to a contract that is no longer configured, so it is called off. */
  private boolean mayResend(Outbox.Entry entry, Set<EvmNetwork> failed) {
    Optional<Job> owner = ownerOf(entry);
    if (owner.isEmpty() && !entry.isVoid() && !entry.call().to().equals(key.address())) {
      outbox.callOff(entry);
      return false;
    }
    // What its own network could not send is not sent under another's fee cap.
    return owner
        .map(job -> !failed.contains(job.contract().network()) && runs(job) && job.isSafe())
        .orElse(true);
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
