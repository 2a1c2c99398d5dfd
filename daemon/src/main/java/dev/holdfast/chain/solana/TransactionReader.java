package dev.holdfast.chain.solana;

import dev.holdfast.chain.solana.SolanaRpc.Listed;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.platform.runtime.Outage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Gatherers;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns listed signatures into events. It needs no database. */
record TransactionReader(SolanaRpc rpc, TreasuryRules rules, long startSlot) {
  private static final Logger LOG = LoggerFactory.getLogger(TransactionReader.class);
  private static final int PARALLEL_CALLS = 8;

  /** What the caller has seen so far. Asked from several threads at once. */
  interface Known {
    Optional<RefundablePayment> payment(String id);

    /** False only if no transaction with this signature, up to that slot, is still to be read. */
    boolean mayBeUnread(String signature, long bySlot);
  }

  /** Events have position 0 until they are {@link #numbered}, and may repeat earlier ones. */
  record Reading(Listed listed, List<JournalEntry> events, @Nullable Outage failure) {}

  /** One reading for each signature, in order. One that fails holds up no other. */
  List<Reading> read(List<Listed> signatures, Known known) {
    return signatures.stream()
        .gather(Gatherers.mapConcurrent(PARALLEL_CALLS, it -> read(it, known)))
        .toList();
  }

  /** Drops repeats and gives the rest the positions that follow {@code last}. */
  static List<JournalEntry> numbered(List<JournalEntry> events, long last) {
    var seen = new HashSet<String>();
    var numbered = new ArrayList<JournalEntry>();
    for (JournalEntry it : events) {
      if (seen.add(it.fingerprint())) {
        numbered.add(
            new JournalEntry(
                last + seen.size(),
                it.block(),
                it.transaction(),
                it.time(),
                it.fingerprint(),
                it.fact()));
      }
    }
    return numbered;
  }

  private Reading read(Listed listed, Known known) {
    try {
      var transaction =
          rpc.transaction(listed.signature())
              .orElseThrow(() -> new Outage("the node does not have it"));
      Instant time = rpc.timeOf(transaction, listed.blockTime());
      List<JournalEntry> events =
          rules
              .claimedRefund(transaction)
              .map(id -> refund(transaction, time, id, known))
              .orElseGet(() -> payments(transaction, time));
      return new Reading(listed, events, null);
    } catch (Outage failure) {
      return new Reading(listed, List.of(), failure);
    }
  }

  private List<JournalEntry> payments(LandedTransaction transaction, Instant time) {
    return rules.payments(transaction, time).stream()
        .map(paid -> event(transaction, time, "paid", paid))
        .toList();
  }

  /** A refund may be read before its payment, which is then fetched and put in front of it. */
  private List<JournalEntry> refund(
      LandedTransaction transaction, Instant time, String id, Known known) {
    var events = new ArrayList<JournalEntry>();
    Optional<RefundablePayment> payment =
        Addresses.isSignature(RefundablePayment.signatureOf(id)) && id.matches("[\\w.]+")
            ? known.payment(id).or(() -> fetch(id, transaction.slot(), known, events))
            : Optional.empty();
    if (payment.filter(it -> rules.repays(transaction, it)).isEmpty()) {
      LOG.warn(
          "{} has a refund's memo but {}, so it does not count",
          transaction.signature(),
          payment.isEmpty() ? "names no payment" : "does not pay the payer back");
      return List.of();
    }
    events.add(event(transaction, time, "refunded", new JournalEntry.Refunded(id, "REFUNDED")));
    return events;
  }

  private Optional<RefundablePayment> fetch(
      String id, long bySlot, Known known, List<JournalEntry> events) {
    String signature = RefundablePayment.signatureOf(id);
    Optional<LandedTransaction> transaction = rpc.transaction(signature);
    if (transaction.isEmpty() && known.mayBeUnread(signature, bySlot)) {
      throw new Outage("it refunds " + signature + ", which the node does not have");
    }
    transaction
        .filter(it -> it.slot() >= startSlot)
        .ifPresent(it -> events.addAll(payments(it, rpc.timeOf(it, null))));
    return events.stream()
        .flatMap(it -> RefundablePayment.of(it).stream())
        .filter(it -> it.id().equals(id))
        .findAny();
  }

  private static JournalEntry event(
      LandedTransaction transaction, Instant time, String kind, JournalEntry.Fact fact) {
    return new JournalEntry(
        0, transaction.slot(), transaction.signature(), time, kind + " " + fact.id(), fact);
  }
}
