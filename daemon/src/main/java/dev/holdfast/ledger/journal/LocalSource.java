package dev.holdfast.ledger.journal;

import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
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

/**
 * A source of grants that lives in this database, such as the prepaid balances. Its writers take
 * turns, and what they write is final as soon as it commits.
 */
public final class LocalSource {
  public static final String BALANCES = "balance";
  public static final String CERTIFICATES = "holdfast.certificates";

  /** One transaction. An entry's id is its position. */
  public static final class Turn {
    private final JournalWriter writer;
    private final Instant now;
    private final List<JournalEntry> unwritten = new ArrayList<>();
    private long position;

    private Turn(JournalWriter writer, Instant now) {
      this.writer = writer;
      this.now = now;
      this.position = writer.progress().finalPosition();
    }

    public Handle db() {
      return writer.handle();
    }

    public Instant now() {
      return now;
    }

    /** A grant that begins now. Returns its id. */
    public String grant(String payer, String token, ByteSeconds credit, Purpose.Keep keep) {
      return grant(payer, token, credit, keep, nextId(), now.truncatedTo(ChronoUnit.SECONDS));
    }

    /** A grant that was earned elsewhere, at its time. Its amount is zero: no money moves. */
    public String grant(
        String payer,
        String token,
        ByteSeconds credit,
        Purpose.Keep keep,
        String transaction,
        Instant time) {
      return add(
          new JournalEntry.Paid(nextId(), payer, payer, token, BigInteger.ZERO, credit, keep),
          transaction,
          time);
    }

    /** Takes a grant out of the fold. */
    public void cancel(String id, String reason) {
      add(new JournalEntry.Refunded(id, reason), nextId(), now.truncatedTo(ChronoUnit.SECONDS));
    }

    /** Writes the entries so far, so that rows can refer to them. */
    public void flush() {
      if (!unwritten.isEmpty()) {
        writer.put(List.copyOf(unwritten));
        writer.advance(new Progress(position, position, position, position, position, now));
        unwritten.clear();
      }
    }

    private String nextId() {
      return Long.toString(position + 1);
    }

    private String add(JournalEntry.Fact fact, String transaction, Instant time) {
      String id = nextId();
      position++;
      unwritten.add(new JournalEntry(position, position, transaction, time, id, fact));
      return id;
    }
  }

  private final Journal journal;
  private final String name;
  private final Clock clock;

  /** Callers queue here, so that they do not each hold a connection while they wait for the row. */
  private final ReentrantLock queue = new ReentrantLock(true);

  public LocalSource(Jdbi jdbi, String name, Clock clock) {
    this.journal = new Journal(jdbi);
    this.name = name;
    this.clock = clock;
  }

  public void inTurn(Consumer<Turn> changes) {
    enter();
    try {

      journal.overwrite(
          name,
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
    Pause.until(
        () -> {
          if (!queue.tryLock(20, TimeUnit.SECONDS)) {
            throw new Outage("the journal of " + name + " is busy");
          }
        });
  }
}
