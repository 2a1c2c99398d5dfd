package dev.holdfast.chain.solana;

import dev.holdfast.ledger.journal.JournalEntry;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;

/**
 * What the follower has stored of one chain.
 *
 * @param listedThrough every address has been listed up to this slot
 */
record StoredEvents(Jdbi jdbi, String chain, long listedThrough)
    implements TransactionReader.Known {
  @Override
  public Optional<RefundablePayment> payment(String id) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT * FROM journal_entry WHERE chain = ? AND payment_id = ? AND NOT outcome",
                    chain,
                    id)
                .map((row, _) -> RefundablePayment.of(row))
                .findOne());
  }

  @Override
  public boolean mayBeUnread(String signature, long bySlot) {
    return listedThrough < bySlot || new SignatureQueue(jdbi, chain).isUnread(signature);
  }

  /**
   * Leaves out events that are stored already. Money is recognised by transaction and asset rather
   * than by id, so that it cannot count twice even if the past of the price list was edited.
   */
  List<JournalEntry> unstored(List<JournalEntry> events) {
    String[] ids =
        events.stream()
            .flatMap(
                it ->
                    it.fact() instanceof JournalEntry.Paid paid
                        ? Stream.of(
                            it.transaction(), RefundablePayment.id(it.transaction(), paid.token()))
                        : Stream.of(it.fact().id()))
            .toArray(String[]::new);
    Set<String> stored =
        jdbi.withHandle(
            db ->
                db.createQuery(
                        """
                        SELECT CASE WHEN outcome THEN payment_id ELSE transaction || ' ' || token END
                        FROM journal_entry WHERE chain = :chain AND payment_id = ANY(:ids)
                        """)
                    .bind("chain", chain)
                    .bind("ids", ids)
                    .mapTo(String.class)
                    .set());
    return events.stream()
        .filter(
            it ->
                !stored.contains(
                    it.fact() instanceof JournalEntry.Paid paid
                        ? it.transaction() + " " + paid.token()
                        : it.fact().id()))
        .toList();
  }
}
