package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.chain.rpc.RpcTimeout;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.platform.runtime.Outage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the registry's logs forward from a known history, until they add up to a later one. */
final class LogScanner {

  static final int EVENTS_A_STEP = 10_000;

  private static final int MOST_CALLS = 50;
  private static final int PRUNED_HISTORY = 4444;
  private static final int NO_SUCH_METHOD = -32601;
  private static final Pattern NODE_IS_BEHIND =
      Pattern.compile("(?i)beyond current head|block not found|unknown block|header not found");

  /** The provider's logs do not add up to the contract's history. */
  static final class Mismatch extends Outage {
    private final long missing;

    Mismatch(String how, long missing) {
      super("the provider's logs disagree with the contract: " + how);
      this.missing = missing;
    }

    /** The event that was left out or unreadable. Empty if only the digest shows a difference. */
    OptionalLong missing() {
      return missing == 0 ? OptionalLong.empty() : OptionalLong.of(missing);
    }
  }

  /** The history when {@code block} ended. */
  record Point(long block, HistoryDigest history) {}

  /** What lies between a start and {@code end}. Only reaching the target confirms any of it. */
  record Scan(List<JournalEntry> events, Point end, boolean confirmed) {

    Scan followedBy(Scan next) {
      return new Scan(
          Stream.concat(events.stream(), next.events().stream()).toList(),
          next.end(),
          next.confirmed());
    }
  }

  /**
   * The next stretch of a backlog, read while the caller stores the one that ends at {@code start}.
   */
  private record Ahead(Point start, CompletableFuture<Scan> scan) {}

  private final EvmNode node;
  private final String registry;
  private final LogRange range;
  private final int mostEvents;
  private @Nullable Ahead ahead;

  /**
   * One scan stops once it has {@code mostEvents}, and asks for about a fifth as many in a call.
   */
  LogScanner(EvmNode node, String registry, int maxRange, int mostEvents) {
    this.mostEvents = mostEvents;
    this.node = node;
    this.registry = registry;
    this.range = new LogRange(maxRange);
  }

  /**
   * Does a bounded amount of reading. It makes no call if nothing has happened, and none past the
   * last event. If the provider fails after some progress, that progress is returned.
   */
  Scan scan(Point start, Point target) {
    Scan scan = takeAhead(start, target).orElseGet(() -> scanNow(start, target));
    if (isFull(scan)
        && target.history().sequence() - scan.end().history().sequence() > mostEvents) {
      ahead =
          new Ahead(
              scan.end(),
              CompletableFuture.supplyAsync(
                  () -> scanNow(scan.end(), target), Thread::startVirtualThread));
    }
    return scan;
  }

  /** Whether it stopped at the limit of events, with more to come. */
  boolean isFull(Scan scan) {
    return !scan.confirmed() && scan.events().size() >= mostEvents;
  }

  /**
   * Only a full stretch short of the target is taken, and that confirms nothing. Anything else is
   * read again, so that every failure and every confirmation is against the present target.
   */
  private Optional<Scan> takeAhead(Point start, Point target) {
    Ahead begun = ahead;
    ahead = null;
    if (begun == null) {
      return Optional.empty();
    }
    return begun
        .scan()
        .thenApply(Optional::of)
        .exceptionally(_ -> Optional.empty())
        .join()
        .filter(scan -> begun.start().equals(start) && isFull(scan))
        .filter(
            scan ->
                scan.end().block() < target.block()
                    && scan.end().history().sequence() < target.history().sequence());
  }

  private Scan scanNow(Point start, Point target) {
    var events = new ArrayList<JournalEntry>();
    Point at = start;
    for (int calls = 0; at.history().sequence() < target.history().sequence(); calls++) {
      if (at.block() >= target.block()) {
        throw missing(at.history());
      }
      if (calls == MOST_CALLS || events.size() >= mostEvents) {
        return new Scan(events, at, false);
      }
      try {
        at = read(at, target, events);
      } catch (Outage failure) {
        if (failure instanceof Mismatch || at.equals(start)) {
          throw failure;
        }
        return new Scan(events, at, false);
      }
    }
    if (!at.history().equals(target.history())) {
      throw new Mismatch("the digest differs at event " + target.history().sequence(), 0);
    }
    return new Scan(events, target, true);
  }

  private Point read(Point at, Point target, List<JournalEntry> events) {
    while (true) {
      long blocks = Math.min(range.size(), blocksWorthAsking(at, target));
      List<EvmNode.Log> logs;
      try {
        logs = node.logs(registry, RegistryLog.TOPICS, at.block() + 1, at.block() + blocks);
      } catch (RpcError | RpcTimeout refusal) {
        if (blocks == 1 || (refusal instanceof RpcError error && isNotAboutSize(error))) {
          throw refusal;
        }
        range.refused(blocks);
        continue;
      }
      range.succeeded(blocks);
      long end = at.block() + blocks;
      return new Point(end, extend(at, end, logs, target, events));
    }
  }

  /**
   * The contract has said how many events are left, so a reply that is too large need not be tried.
   */
  private long blocksWorthAsking(Point at, Point target) {
    long events = target.history().sequence() - at.history().sequence();
    return Math.ceilDiv(target.block() - at.block(), Math.ceilDiv(5 * events, mostEvents));
  }

  /** The node is behind, has pruned these blocks or serves no logs: asking for less cannot help. */
  private static boolean isNotAboutSize(RpcError error) {
    return error.code() == PRUNED_HISTORY
        || error.code() == NO_SUCH_METHOD
        || NODE_IS_BEHIND.matcher(error.reason()).find();
  }

  /** Order and repeats are the provider's; only the sequence numbers count. */
  private HistoryDigest extend(
      Point start, long end, List<EvmNode.Log> logs, Point target, List<JournalEntry> events) {
    HistoryDigest from = start.history();
    List<RegistryLog> ordered =
        logs.stream()
            .flatMap(log -> RegistryLog.from(log, registry).stream())
            .filter(log -> log.block() > start.block() && log.block() <= end)
            .filter(
                log ->
                    log.sequence() > from.sequence()
                        && log.sequence() <= target.history().sequence())
            .sorted(Comparator.comparingLong(RegistryLog::sequence))
            .toList();
    HistoryDigest history = from;
    for (RegistryLog log : ordered) {
      if (log.sequence() > history.sequence() + 1) {
        throw missing(history);
      }
      if (log.sequence() > history.sequence()) {
        try {
          byte[] content = log.content();
          history = history.after(content);
          events.add(log.toEvent(content, history));
        } catch (RuntimeException garbled) {
          throw new Mismatch("event " + log.sequence() + " cannot be decoded", log.sequence());
        }
      }
    }
    return history;
  }

  private static Mismatch missing(HistoryDigest last) {
    return new Mismatch(
        "event "
            + (last.sequence() + 1)
            + " is missing"
            + (last.sequence() == 0
                ? "; if this lasts, start_block may be past the contract's deployment"
                : ""),
        last.sequence() + 1);
  }
}
