package dev.holdfast.ledger.journal;

import dev.holdfast.platform.db.Channel;
import dev.holdfast.platform.db.Columns;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The changes that a follower can make within one transaction of the {@link Journal}. */
public final class JournalWriter {
  private final Handle db;
  private final String chain;
  private Progress progress;
  private long paymentsAdded;
  private final NavigableMap<Long, Long> touched = new TreeMap<>();
  private boolean changed;

  JournalWriter(Handle db, SourceState basis) {
    this.db = db;
    this.chain = basis.name();
    this.progress = basis.progress();
  }

  /** The transaction, for a follower's own cursor tables. */
  public Handle handle() {
    return db;
  }

  /**
   * Stores events with ascending positions. One that is already there only has its block and
   * transaction corrected. Where a different one is there, that and all after it are dropped first.
   */
  public void put(List<JournalEntry> events) {
    List<JournalEntry> added = store(events);
    if (!added.isEmpty()) {
      touch(added.getFirst().position() - 1, Long.MAX_VALUE);
    }
  }

  /** The same, but the ledger hears of them only when they are confirmed, and so looks once. */
  public void putBacklog(List<JournalEntry> events) {
    var _ = store(events);
  }

  private List<JournalEntry> store(List<JournalEntry> events) {
    if (events.isEmpty()) {
      return events;
    }
    int same = EntryRows.countStored(db, chain, events);
    relocate(events.subList(0, same));
    List<JournalEntry> added = events.subList(same, events.size());
    if (!added.isEmpty()) {
      dropAfter(added.getFirst().position() - 1);
      EntryRows.insert(db, chain, added);
      paymentsAdded +=
          added.stream().filter(event -> event.fact() instanceof JournalEntry.Paid).count();
    }
    return added;
  }

  private void relocate(List<JournalEntry> events) {
    if (events.isEmpty()) {
      return;
    }
    new Columns<>(events)
        .with("position", JournalEntry::position)
        .with("block", JournalEntry::block)
        .with("tx", JournalEntry::transaction)
        .bindTo(
            db.createUpdate(
                """
            UPDATE chain_event e SET block = n.block, transaction = n.tx
            FROM unnest(:position::bigint[], :block::bigint[], :tx::text[]) n (position, block, tx)
            WHERE e.chain = :chain AND e.position = n.position
              AND (e.block, e.transaction) <> (n.block, n.tx)
            """))
        .bind("chain", chain)
        .execute();
  }

  /** Removes the events that a reorganisation undid. */
  public void dropAfter(long position) {
    if (lastPosition() <= position) {
      return;
    }
    announce(position, Long.MAX_VALUE);
    closeDecisions(position, Long.MAX_VALUE, false);
    db.execute(
        "UPDATE escrow_mark SET position = ? WHERE chain = ? AND position > ?",
        position,
        chain,
        position);
    paymentsAdded -=
        db.select(
                """
                WITH gone AS (DELETE FROM chain_event WHERE chain = ? AND position > ? RETURNING outcome)
                SELECT count(*) FROM gone WHERE NOT outcome
                """,
                chain,
                position)
            .mapTo(long.class)
            .one();
    progress =
        new Progress(
            progress.head(),
            progress.cursor(),
            progress.finalized(),
            Math.min(position, progress.confirmedPosition()),
            Math.min(position, progress.finalPosition()),
            progress.readThrough());
  }

  /** The progress as this transaction has left it so far. */
  public Progress progress() {
    return progress;
  }

  public long lastPosition() {
    return db.select("SELECT coalesce(max(position), 0) FROM chain_event WHERE chain = ?", chain)
        .mapTo(long.class)
        .one();
  }

  /** The end of the unbroken run of events after {@code from} that lie within a block. */
  public long lastPositionWithin(long from, long block) {
    return lastPositionBefore("block > ?", from, block);
  }

  /** The same, going by the block's time first, for chains where only the time can be checked. */
  public long lastPositionWithin(long from, long block, Instant time) {
    return lastPositionBefore("(time, block) > (?, ?)", from, time, block);
  }

  private long lastPositionBefore(String beyond, Object... arguments) {
    return db.select(
            "SELECT position - 1 FROM chain_event WHERE position > ? AND "
                + beyond
                + " AND chain = ? ORDER BY position LIMIT 1",
            Stream.concat(Stream.of(arguments), Stream.of(chain)).toArray())
        .mapTo(long.class)
        .findOne()
        .orElseGet(this::lastPosition);
  }

  /** Records a successful poll, and clears the error in the chain's status. */
  public void advance(Progress next) {
    touch(progress.confirmedPosition(), next.confirmedPosition());
    touch(progress.finalPosition(), next.finalPosition());
    if (next.finalPosition() > progress.finalPosition()) {
      closeDecisions(progress.finalPosition(), next.finalPosition(), true);
    }
    progress = next;
    db.execute("UPDATE chain SET polled_at = now(), error = NULL WHERE name = ?", chain);
  }

  /** Stops following, settling and deleting until {@link #resume}. */
  public void halt(String reason) {
    db.execute("UPDATE chain SET halted = ? WHERE name = ?", reason, chain);
  }

  /** A retired source keeps its entries and holds nothing up. Null ends the retirement. */
  public void retireAt(@Nullable Long block) {
    db.execute("UPDATE chain SET retired_block = ? WHERE name = ?", block, chain);
  }

  /**
   * Clears a halt or a retirement. Nothing is final, and so nothing is settled or deleted, until it
   * is read again.
   */
  public void resume() {
    db.execute(
        """
        UPDATE chain SET halted = NULL, retired_block = NULL,
          payments = (SELECT count(*) FROM chain_event WHERE chain = name AND NOT outcome)
        WHERE name = ?
        """,
        chain);
    progress = new Progress(progress.head(), 0, 0, progress.confirmedPosition(), 0, Instant.EPOCH);
  }

  /** Notes events for the end of the transaction, so that the ledger is told of each once. */
  private void touch(long one, long other) {
    touched.merge(Math.min(one, other), Math.max(one, other), Math::max);
  }

  /** Tells the ledger about the payments that these events concern. */
  private void announce(long after, long upTo) {
    changed = true;
    Changes.note(db, chain, after, upTo);
  }

  private void closeDecisions(long after, long upTo, boolean closed) {
    db.execute(
        """
        UPDATE decision d SET closed = ? FROM chain_event o
        JOIN chain_event p ON p.chain = o.chain AND p.payment_id = o.payment_id AND NOT p.outcome
        WHERE o.chain = ? AND o.outcome AND o.position > ? AND o.position <= ? AND d.event_id = p.id
        """,
        closed,
        chain,
        after,
        upTo);
  }

  void finish() {
    long told = Long.MIN_VALUE;
    for (Map.Entry<Long, Long> range : touched.entrySet()) {
      long after = Math.max(told, range.getKey());
      if (after < range.getValue()) {
        announce(after, range.getValue());
        told = range.getValue();
      }
    }
    db.createUpdate(
            """
            UPDATE chain SET head = :head, cursor = :cursor, finalized = :finalized,
              confirmed_position = :confirmedPosition, final_position = :finalPosition,
              read_through = :readThrough, payments = payments + :added
            WHERE name = :chain
            """)
        .bindMethods(progress)
        .bind("added", paymentsAdded)
        .bind("chain", chain)
        .execute();
    if (changed) {
      Channel.LEDGER.signal(db);
    }
  }
}
