package dev.holdfast.chain.solana;

import dev.holdfast.chain.solana.AddressScanner.Scan;
import dev.holdfast.chain.solana.SignatureQueue.Backlog;
import dev.holdfast.chain.solana.TransactionReader.Reading;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.Progress;
import dev.holdfast.ledger.journal.SourceState;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Follows a treasury at {@code finalized} commitment, so events are final when stored.
 *
 * <p>Each turn has two transactions. The first queues new signatures and moves the cursors past
 * them. The second stores the events of some queued signatures and marks them read. What cannot be
 * read stays queued, and holds back only the time through which the chain counts as read.
 */
final class SolanaFollower implements Step {
  private static final int BATCH = 256;

  private final String chain;
  private final SolanaRpc rpc;
  private final AddressScanner scanner;
  private final TransactionReader reader;
  private final Journal events;
  private final SignatureQueue queue;
  private final Clock clock;
  private boolean clusterChecked;

  SolanaFollower(
      String chain,
      SolanaRpc rpc,
      AddressScanner scanner,
      TransactionReader reader,
      Journal events,
      Clock clock) {
    this.chain = chain;
    this.rpc = rpc;
    this.scanner = scanner;
    this.reader = reader;
    this.events = events;
    this.queue = new SignatureQueue(events.jdbi(), chain);
    this.clock = clock;
  }

  @Override
  public boolean step() {
    SourceState basis = events.state(chain);
    if (basis.halted() != null) {
      throw new Outage(chain + " is HALTED: " + basis.halted());
    }
    try {
      return follow(basis);
    } catch (RuntimeException failure) {
      rpc.rotate();
      events.reportError(chain, Outage.describe(failure));
      throw failure;
    }
  }

  private boolean follow(SourceState basis) {
    if (!clusterChecked) {
      queue.requireCluster(rpc.genesisHash());
      clusterChecked = true;
    }
    Scan scan = list(basis);
    boolean moreToRead = read(scan);
    return moreToRead || scan.more();
  }

  private Scan list(SourceState basis) {
    try {
      Scan scan = scanner.scan(queue.cursors());
      events.write(basis, _ -> queue.add(scan.signatures().reversed(), scan.cursors()));
      return scan;
    } catch (RuntimeException e) {
      scanner.forget();
      throw e;
    }
  }

  private boolean read(Scan scan) {
    SourceState basis = events.state(chain);
    Collection<Cursor> cursors = queue.cursors().values();
    long listedThrough =
        scan.complete() ? cursors.stream().mapToLong(Cursor::throughSlot).min().orElse(0) : 0;
    var stored = new StoredEvents(events.jdbi(), chain, listedThrough);
    List<Reading> readings = reader.read(queue.due(clock.instant(), BATCH), stored);
    events.write(
        basis,
        writer -> {
          if (!readings.isEmpty()) {
            var found = readings.stream().flatMap(it -> it.events().stream()).toList();
            writer.put(TransactionReader.numbered(stored.unstored(found), writer.lastPosition()));
            queue.record(readings, clock.instant());
          }
          Optional<Backlog> backlog = queue.backlog();
          writer.advance(progress(basis.progress(), scan, cursors, backlog, writer.lastPosition()));
          scan.problems().stream()
              .findFirst()
              .or(() -> backlog.flatMap(Backlog::problem))
              .ifPresent(problem -> events.reportError(chain, problem));
        });
    long failures = readings.stream().filter(it -> it.failure() != null).count();
    if (failures > 0) {
      rpc.rotate();
    }
    return readings.size() == BATCH && failures < BATCH;
  }

  private Progress progress(
      Progress last,
      Scan scan,
      Collection<Cursor> cursors,
      Optional<Backlog> backlog,
      long position) {
    var slots = new ArrayList<>(List.of(scan.head()));
    var times = new ArrayList<Instant>();
    for (Cursor cursor : cursors) {
      slots.add(cursor.throughSlot());
      // Later slots may fall in the same second.
      times.add(cursor.throughTime().minusSeconds(1));
    }
    backlog.ifPresent(
        it -> {
          slots.add(it.oldestSlot() - 1);
          times.add(it.oldestTime().map(time -> time.minusSeconds(1)).orElse(last.readThrough()));
        });
    if (!scan.complete()) {
      slots.add(last.cursor());
      times.add(last.readThrough());
    }
    return new Progress(
        scan.head(),
        Collections.min(slots),
        scan.head(),
        position,
        position,
        Collections.min(times));
  }
}
