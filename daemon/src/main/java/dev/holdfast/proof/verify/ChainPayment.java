package dev.holdfast.proof.verify;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.text.Printable;
import dev.holdfast.proof.receipt.Receipt;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A payment to keep a root, as its chain tells it.
 *
 * @param escrow whether its chain records acceptance
 * @param refunded whether a refund is on the chain; {@code gone} once that is confirmed too
 */
record ChainPayment(
    Key key,
    Instant time,
    ByteSeconds credit,
    Purpose.Pin pin,
    boolean escrow,
    boolean confirmed,
    boolean accepted,
    boolean refunded,
    boolean gone) {
  /**
   * The service says how many confirmations it wants. It cannot plead that for longer than this.
   */
  static final Duration LONGEST_CONFIRMATION = Duration.ofHours(1);

  record Key(String chain, String id) {
    static Key of(Receipt.Grant grant) {
      return new Key(grant.chain(), grant.id());
    }

    @Override
    public String toString() {
      return "payment %s on %s".formatted(Printable.of(id, 140), Printable.of(chain, 64));
    }
  }

  /** The payments in a history that may bear on the CID: its own, and all with parse. */
  static List<ChainPayment> bearingOn(
      Cid cid,
      String chain,
      boolean escrow,
      List<JournalEntry> history,
      Predicate<JournalEntry> counts) {
    var outcomes = new HashMap<String, JournalEntry>();
    history.stream()
        .filter(event -> !(event.fact() instanceof JournalEntry.Paid))
        .forEach(event -> outcomes.put(event.fact().id(), event));
    var payments = new ArrayList<ChainPayment>();
    for (JournalEntry event : history) {
      if (event.fact() instanceof JournalEntry.Paid paid
          && paid.purpose() instanceof Purpose.Pin pin
          && (pin.parse() || pin.cid().equals(cid))) {
        Optional<JournalEntry> outcome = Optional.ofNullable(outcomes.get(paid.id()));
        Optional<JournalEntry> refund =
            outcome.filter(it -> it.fact() instanceof JournalEntry.Refunded);
        boolean accepted = outcome.isPresent() && refund.isEmpty();
        payments.add(
            new ChainPayment(
                new Key(chain, paid.id()),
                event.time(),
                paid.credit(),
                pin,
                escrow,
                accepted || counts.test(event),
                accepted,
                refund.isPresent(),
                refund.filter(counts).isPresent()));
      }
    }
    return payments;
  }
}
