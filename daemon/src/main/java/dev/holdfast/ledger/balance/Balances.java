package dev.holdfast.ledger.balance;

import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.journal.JournalWriter;
import dev.holdfast.ledger.journal.Progress;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** The ledger's chain of draws. Balances and requests change only in its transactions, in turn. */
public final class Balances {
  public static final String NAME = "balance";

  /** One transaction. Its events are final as soon as it commits. */
  static final class Turn {
    private final JournalWriter writer;
    private final Instant now;
    private final List<JournalEntry> unwritten = new ArrayList<>();
    private long position;

    private Turn(JournalWriter writer, Instant now) {
      this.writer = writer;
      this.now = now;
      this.position = writer.progress().finalPosition();
    }

    Handle db() {
      return writer.handle();
    }

    Instant now() {
      return now;
    }

    /** Returns the event's position. The amount is zero, since the money came as a deposit. */
    long draw(Wallet wallet, Cid cid, DrawRules.Draw draw) {
      return add(
          new JournalEntry.Paid(
              Long.toString(position + 1),
              wallet.address(),
              wallet.address(),
              NAME,
              BigInteger.ZERO,
              draw.credit(),
              new Purpose.Keep(cid, draw.seconds())));
    }

    void cancel(String paymentId, String reason) {
      add(new JournalEntry.Refunded(paymentId, reason));
    }

    private long add(JournalEntry.Fact fact) {
      String id = Long.toString(++position);
      unwritten.add(
          new JournalEntry(position, position, id, now.truncatedTo(ChronoUnit.SECONDS), id, fact));
      return position;
    }

    /** Writes the events so far, so that rows can refer to them. */
    void flush() {
      if (!unwritten.isEmpty()) {
        writer.put(List.copyOf(unwritten));
        writer.advance(new Progress(position, position, position, position, position, now));
        unwritten.clear();
      }
    }
  }

  private final Journal events;
  private final Clock clock;

  /** Callers queue here, so that they do not each hold a connection while they wait for the row. */
  private final ReentrantLock queue = new ReentrantLock(true);

  public Balances(Jdbi jdbi, Clock clock) {
    this.events = new Journal(jdbi);
    this.clock = clock;
  }

  void inTurn(Consumer<Turn> changes) {
    enter();
    try {
      events.overwrite(
          NAME,
          writer -> {
            var turn = new Turn(writer, clock.instant());
            changes.accept(turn);
            turn.flush();
          });
    } finally {
      queue.unlock();
    }
  }

  private void enter() {
    try {
      if (!queue.tryLock(20, TimeUnit.SECONDS)) {
        throw new Outage("the balances are busy");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Outage("interrupted", e);
    }
  }
}
