package dev.holdfast.chain.evm;

import dev.holdfast.chain.evm.EvmNode.Block;
import dev.holdfast.chain.evm.LogScanner.Point;
import dev.holdfast.chain.evm.LogScanner.Scan;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalWriter;
import dev.holdfast.ledger.journal.Progress;
import dev.holdfast.ledger.journal.SourceState;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.io.Reader;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the stored events equal to the registry's. Each step asks the contract for its history at
 * the head, and reads logs only until they add up to that.
 *
 * <ul>
 *   <li>Nothing happened: the cursor moves to the head, with no call for logs.
 *   <li>Our tip is no longer on the chain: read again from the last final block, and replace what
 *       differs in one transaction. If that block is gone too, halt.
 *   <li>The logs do not add up: store nothing, change provider, and go further back each time.
 * </ul>
 *
 * Events count, stop counting, become final and allow deletion only in a step that the digest
 * confirmed.
 */
final class EvmFollower implements Step {
  private static final Logger LOG = LoggerFactory.getLogger(EvmFollower.class);

  /** A head further behind our tip than this means that the tip was a provider's invention. */
  private static final int PLAUSIBLE_LAG = 1_000;

  /** A frozen provider gives no error, so another is asked after this many polls with no block. */
  private static final int QUIET_POLLS = 10;

  /** Every kind of node still has the state of a block this close to its head. */
  private static final int RECENT_BLOCKS = 32;

  /** A final block, with the contract's history at that very block if it is recent. */
  private record Checkpoint(Block block, Optional<HistoryDigest> history) {}

  /** Unconfirmed logs that contradict events which count. Valid while nobody writes. */
  private record Rival(long version, Scan scan) {}

  private final EvmContract contract;
  private final EvmSettings settings;
  private final EvmNode node;
  private final Registry registry;
  private final LogScanner scanner;
  private final Heads.Reader heads;
  private final Retirement retirement;
  private final Journal store;
  private final String name;
  private final Runnable onMismatch;
  private final Doubt doubt = new Doubt();

  private @Nullable Rival rival;
  private int finalityViolations;
  private int quietPolls;

  EvmFollower(EvmContract contract, Journal store, int eventsAStep, Runnable onMismatch) {
    this.onMismatch = onMismatch;
    this.contract = contract;
    this.settings = contract.settings();
    this.node = contract.node();
    this.registry = new Registry(node, contract.address());
    this.scanner = new LogScanner(node, contract.address(), settings.maxLogRange(), eventsAStep);
    this.heads = contract.network().heads().new Reader();
    this.retirement = new Retirement(contract, store);
    this.store = store;
    this.name = contract.name();
  }

  @Override
  public boolean step() {
    SourceState state = store.state(name);
    if (state.halted() != null) {
      throw new Outage(name + " is HALTED: " + state.halted());
    }
    if (state.isRetired()) {
      return retirement.check(state);
    }
    try {
      return follow(state);
    } catch (RuntimeException failure) {
      if (failure instanceof LogScanner.Mismatch mismatch) {
        rival = null;
        onMismatch.run();
        mismatch.missing().ifPresentOrElse(doubt::missing, doubt::wrongDigest);
      } else if (!(failure instanceof Outage)) {
        // An invented event may also show itself by breaking a constraint of the database.
        rival = null;
        doubt.wrongDigest();
      }
      heads.changeProvider();
      store.reportError(name, Outage.describe(failure));
      throw failure;
    }
  }

  private boolean follow(SourceState state) {
    EvmCursor cursor =
        store.jdbi().withHandle(db -> EvmCursor.load(db, name, contract.startBlock()));
    Heads.Poll poll = heads.next();
    Optional<Block> finalized = poll.finalized();
    Block head = poll.head();
    Point target = new Point(head.number(), registry.historyAt(head.number()));
    quietPolls = head.number() > cursor.tipBlock() ? 0 : quietPolls + 1;
    if (isBehind(cursor, target)) {
      heads.changeProvider();
      return false;
    }
    boolean onTip = isOnChain(cursor.tipBlock(), cursor.tipHash(), head);
    if (!onTip || cursor.tipHash() == null) {
      requireFinalBlock(state, cursor, head, finalized);
    }
    finalityViolations = 0;
    Optional<Block> newer = finalized.filter(block -> cursor.canFinalize(block, head));
    Optional<Checkpoint> checkpoint = newer.flatMap(block -> checkpoint(block, head));
    Scan scan = scan(state, cursor, onTip, target);
    if (!scan.confirmed()) {
      hold(state, cursor, scan, head);
      doubt.progressed();
      return true;
    }
    store.write(state, writer -> confirm(writer, cursor, scan, head, checkpoint));
    rival = null;
    doubt.confirmed();
    if (!onTip) {
      LOG.info("{} reorganised: block {} was replaced", name, cursor.tipBlock());
    }
    if (finalized.isEmpty() || newer.isPresent() != checkpoint.isPresent()) {
      heads.changeProvider();
      store.reportError(
          name,
          "the provider names no finalized block or has no state for it, so nothing is settled or deleted; if this lasts, set chains.%s.finality to more than 32 blocks"
              .formatted(settings.name()));
    } else if (quietPolls > 0 && quietPolls % QUIET_POLLS == 0) {
      heads.changeProvider();
    }
    return false;
  }

  /**
   * The head may have come from another node, left behind on a fork that lacks the final block.
   * Such a head is close to that block, so the history there can be asked for by its hash.
   *
   * @return empty if the node will not tell
   */
  private Optional<Checkpoint> checkpoint(Block block, Block head) {
    if (head.number() - block.number() > RECENT_BLOCKS) {
      return Optional.of(new Checkpoint(block, Optional.empty()));
    }
    try {
      HistoryDigest history = node.historyAt(contract.address(), block.hash());
      return Optional.of(new Checkpoint(block, Optional.of(history)));
    } catch (RpcError unknownBlock) {
      return Optional.empty();
    }
  }

  /** A lower head with nothing new is a lagging node. A shorter fork shows itself as it grows. */
  private boolean isBehind(EvmCursor cursor, Point target) {
    long lag = cursor.tipBlock() - target.block();
    long news = target.history().sequence() - cursor.tipSequence();
    boolean behind = lag > 0 && lag <= PLAUSIBLE_LAG && news <= 0;
    if (target.block() < cursor.finalBlock()
        || (lag > PLAUSIBLE_LAG && news < 0)
        || (behind && quietPolls >= QUIET_POLLS)) {
      throw new Outage("the provider is " + lag + " blocks behind what we have already read");
    }
    return behind;
  }

  private boolean isOnChain(long number, @Nullable String hash, Block head) {
    if (number >= head.number()) {
      return number == head.number() && (hash == null || hash.equals(head.hash()));
    }
    return hash == null
        || hash.equals(number == head.number() - 1 ? head.parentHash() : node.block(number).hash());
  }

  /**
   * One provider's word does not halt a chain: each of them is asked, and at least three times. A
   * node that does not hold its own block at that height to be final has no say.
   */
  private void requireFinalBlock(
      SourceState state, EvmCursor cursor, Block head, Optional<Block> finalized) {
    if (cursor.finalHash() == null || isOnChain(cursor.finalBlock(), cursor.finalHash(), head)) {
      return;
    }
    String problem = "block " + cursor.finalBlock() + " was final and has been replaced";
    if (finalized.orElse(head).number() >= cursor.finalBlock()
        && ++finalityViolations >= Math.max(3, settings.rpc().size())) {
      finalityViolations = 0;
      String halt =
          "%s. Check the providers and the finality setting, then run `holdfast chain rescan %s`"
              .formatted(problem, name);
      store.write(state, writer -> writer.halt(halt));
      LOG.error("{} is HALTED: {}", name, halt);
    }
    throw new Outage(problem);
  }

  private Scan scan(SourceState state, EvmCursor cursor, boolean onTip, Point target) {
    if (rival != null && rival.version() == state.version()) {
      Scan earlier = rival.scan();
      return earlier.followedBy(scanner.scan(earlier.end(), target));
    }
    return scanner.scan(store.jdbi().withHandle(db -> start(db, state, cursor, onTip)), target);
  }

  private Point start(Handle db, SourceState state, EvmCursor cursor, boolean onTip) {
    Doubt.Restart restart = doubt.restart();
    boolean fromFinal = !onTip || restart.compareTo(Doubt.Restart.AT_FINAL_BLOCK) >= 0;
    long position = fromFinal ? state.progress().finalPosition() : cursor.tipSequence();
    Point last = EvmCursor.atEvent(db, name, position, contract.startBlock());
    if (fromFinal) {
      return restart == Doubt.Restart.AT_FINAL_EVENT
          ? last
          : new Point(cursor.finalBlock(), last.history());
    }
    long beforeLast = Math.max(cursor.finalBlock(), Math.min(last.block(), cursor.tipBlock()));
    return new Point(
        restart == Doubt.Restart.AT_TIP ? cursor.tipBlock() : beforeLast, last.history());
  }

  /**
   * Stores the progress through a backlog, unless that would undo payments on a provider's word.
   */
  private void hold(SourceState state, EvmCursor cursor, Scan scan, Block head) {
    if (store.contradictsConfirmed(state, scan.events())) {
      rival = new Rival(state.version(), scan);
      return;
    }
    Point end = scan.end();
    store.write(
        state,
        writer -> {
          if (scanner.isFull(scan)) {
            writer.putBacklog(scan.events());
          } else {
            writer.put(scan.events());
          }
          cursor.withTip(end, null).save(writer.handle(), name);
          Progress was = writer.progress();
          writer.advance(
              new Progress(
                  head.number(),
                  end.block(),
                  was.finalized(),
                  was.confirmedPosition(),
                  was.finalPosition(),
                  was.readThrough()));
        });
  }

  private void confirm(
      JournalWriter writer, EvmCursor cursor, Scan scan, Block head, Optional<Checkpoint> offered) {
    writer.put(scan.events());
    writer.dropAfter(scan.end().history().sequence());
    Progress was = writer.progress();
    Optional<Long> reached = offered.flatMap(checkpoint -> finalPosition(writer, checkpoint));
    Optional<Block> newer = offered.filter(_ -> reached.isPresent()).map(Checkpoint::block);
    long finalPosition = reached.orElse(was.finalPosition());
    EvmCursor next = newer.map(cursor::withFinal).orElse(cursor).withTip(scan.end(), head.hash());
    next.save(writer.handle(), name);
    writer.advance(
        new Progress(
            head.number(),
            head.number(),
            Math.max(0, next.finalBlock()),
            writer.lastPositionWithin(
                Math.max(finalPosition, was.confirmedPosition()),
                head.number() - settings.confirmations() + 1),
            finalPosition,
            // Later blocks may fall in the same second.
            newer.map(block -> block.time().minusSeconds(1)).orElse(was.readThrough())));
  }

  /** Empty if the stored events are not those that the final block holds. */
  private Optional<Long> finalPosition(JournalWriter writer, Checkpoint checkpoint) {
    Block block = checkpoint.block();
    long position =
        writer.lastPositionWithin(writer.progress().finalPosition(), block.number(), block.time());
    HistoryDigest stored =
        EvmCursor.atEvent(writer.handle(), name, position, contract.startBlock()).history();
    return Optional.of(position).filter(_ -> checkpoint.history().orElse(stored).equals(stored));
  }
}
