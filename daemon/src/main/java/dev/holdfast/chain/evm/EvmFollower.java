package dev.holdfast.chain.evm;

import dev.holdfast.chain.ChainState;
import dev.holdfast.chain.EventStore;
import dev.holdfast.chain.EventWriter;
import dev.holdfast.chain.Progress;
import dev.holdfast.chain.evm.EvmNode.Block;
import dev.holdfast.chain.evm.LogScanner.Point;
import dev.holdfast.chain.evm.LogScanner.Scan;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.runtime.Outage;
import dev.holdfast.runtime.Step;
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
 * Events count, become final and allow deletion only in a step that the digest confirmed.
 */
final class EvmFollower implements Step {
  private static final Logger LOG = LoggerFactory.getLogger(EvmFollower.class);

  /** A head further behind our tip than this means that the tip was a provider's invention. */
  private static final int PLAUSIBLE_LAG = 1_000;

  private final EvmSettings settings;
  private final EvmNode node;
  private final Registry registry;
  private final LogScanner scanner;
  private final EventStore store;
  private final String name;

  private int mismatches;
  private boolean lastStepMismatched;
  private int finalityViolations;

  EvmFollower(EvmSettings settings, EvmNode node, Registry registry, EventStore store) {
    this.settings = settings;
    this.node = node;
    this.registry = registry;
    this.scanner = new LogScanner(node, settings.registry(), settings.maxLogRange());
    this.store = store;
    this.name = settings.name();
  }

  @Override
  public boolean step() {
    ChainState state = store.state(name);
    if (state.halted() != null) {
      throw new Outage(name + " is HALTED: " + state.halted());
    }
    try {
      return follow(state);
    } catch (RuntimeException failure) {
      // An invented event may also show itself by breaking a constraint of the database.
      if (failure instanceof LogScanner.Mismatch || !(failure instanceof Outage)) {
        mismatches++;
        lastStepMismatched = true;
      }
      node.rpc().rotate();
      store.reportError(name, Outage.describe(failure));
      throw failure;
    }
  }

  private boolean follow(ChainState state) {
    EvmCursor cursor =
        store.jdbi().withHandle(db -> EvmCursor.load(db, name, settings.startBlock()));
    // Asked for before the head, so that the history at the head descends from it.
    Optional<Block> finalized = finalized();
    Block head = node.head();
    Point target = new Point(head.number(), registry.historyAt(head.number()));
    if (isBehind(cursor, target)) {
      node.rpc().rotate();
      return false;
    }
    boolean onTip = isOnChain(cursor.tipBlock(), cursor.tipHash(), head);
    if (!onTip || cursor.tipHash() == null) {
      requireFinalBlock(state, cursor, head);
    }
    if (!onTip) {
      LOG.info("{} reorganised: block {} was replaced", name, cursor.tipBlock());
    }
    Scan scan =
        scanner.scan(store.jdbi().withHandle(db -> start(db, state, cursor, onTip)), target);
    store.write(
        state,
        writer -> {
          writer.put(scan.events());
          if (scan.confirmed()) {
            confirm(writer, cursor, target, head, finalized);
          } else {
            hold(writer, cursor, scan.end(), head);
          }
        });
    mismatches = scan.confirmed() ? 0 : mismatches;
    lastStepMismatched = false;
    if (finalized.isEmpty()) {
      store.reportError(
          name,
          "the provider names no finalized block, so nothing is settled or deleted; if this lasts, set chains.%s.finality to a number of blocks"
              .formatted(name));
    }
    return !scan.confirmed();
  }

  private Optional<Block> finalized() {
    if (settings.finalityDepth().isPresent()) {
      return Optional.of(
          node.block(Math.max(0, node.head().number() - settings.finalityDepth().getAsInt())));
    }
    try {
      return Optional.of(node.finalized());
    } catch (RpcError unknownTag) {
      return Optional.empty();
    }
  }

  /** A lower head with nothing new is a lagging node. A shorter fork shows itself as it grows. */
  private boolean isBehind(EvmCursor cursor, Point target) {
    long lag = cursor.tipBlock() - target.block();
    if (lag <= 0 || target.history().sequence() > cursor.tipSequence()) {
      return false;
    }
    if (target.block() < cursor.finalBlock()
        || (lag > PLAUSIBLE_LAG && target.history().sequence() < cursor.tipSequence())) {
      throw new Outage("the provider is " + lag + " blocks behind what we have already read");
    }
    return lag <= PLAUSIBLE_LAG;
  }

  private boolean isOnChain(long number, @Nullable String hash, Block head) {
    if (number >= head.number()) {
      return number == head.number() && (hash == null || hash.equals(head.hash()));
    }
    return hash == null
        || hash.equals(number == head.number() - 1 ? head.parentHash() : node.block(number).hash());
  }

  /** One provider's word does not halt a chain: each of them is asked, and at least three times. */
  private void requireFinalBlock(ChainState state, EvmCursor cursor, Block head) {
    if (cursor.finalHash() == null || isOnChain(cursor.finalBlock(), cursor.finalHash(), head)) {
      finalityViolations = 0;
      return;
    }
    String problem = "block " + cursor.finalBlock() + " was final and has been replaced";
    if (++finalityViolations >= Math.max(3, settings.rpc().size())) {
      finalityViolations = 0;
      String halt =
          "%s. Check the providers and the finality setting, then run `holdfast chain rescan %s`"
              .formatted(problem, name);
      store.write(state, writer -> writer.halt(halt));
      LOG.error("{} is HALTED: {}", name, halt);
    }
    throw new Outage(problem);
  }

  /** Where to read from: the tip, or further back the more often the logs did not add up. */
  private Point start(Handle db, ChainState state, EvmCursor cursor, boolean onTip) {
    int doubt = lastStepMismatched ? mismatches : 0;
    if (onTip && doubt < 4) {
      Point last = EvmCursor.atEvent(db, name, cursor.tipSequence(), settings.startBlock());
      long block =
          doubt < 2
              ? cursor.tipBlock()
              : Math.clamp(
                  last.block(),
                  cursor.finalBlock(),
                  Math.max(cursor.finalBlock(), cursor.tipBlock()));
      return new Point(block, last.history());
    }
    Point last =
        EvmCursor.atEvent(db, name, state.progress().finalPosition(), settings.startBlock());
    return doubt < 8 || doubt % 8 != 0 ? new Point(cursor.finalBlock(), last.history()) : last;
  }

  private void hold(EventWriter writer, EvmCursor cursor, Point end, Block head) {
    Progress was = writer.progress();
    new EvmCursor(
            end.block(), null, end.history().sequence(), cursor.finalBlock(), cursor.finalHash())
        .save(writer.handle(), name);
    writer.advance(
        new Progress(
            head.number(),
            end.block(),
            was.finalized(),
            was.confirmedPosition(),
            was.finalPosition(),
            was.readThrough()));
  }

  private void confirm(
      EventWriter writer, EvmCursor cursor, Point target, Block head, Optional<Block> finalized) {
    writer.dropAfter(target.history().sequence());
    Progress was = writer.progress();
    Optional<Block> newer =
        finalized.filter(
            block -> block.number() >= cursor.finalBlock() && block.number() <= head.number());
    long finalPosition =
        newer
            .map(
                block ->
                    writer.lastPositionWithin(was.finalPosition(), block.number(), block.time()))
            .orElse(was.finalPosition());
    long confirmed =
        writer.lastPositionWithin(
            Math.max(finalPosition, was.confirmedPosition()),
            head.number() - settings.confirmations() + 1);
    long finalBlock = newer.map(Block::number).orElse(cursor.finalBlock());
    new EvmCursor(
            head.number(),
            head.hash(),
            target.history().sequence(),
            finalBlock,
            newer.isPresent() ? newer.get().hash() : cursor.finalHash())
        .save(writer.handle(), name);
    writer.advance(
        new Progress(
            head.number(),
            head.number(),
            Math.max(0, finalBlock),
            confirmed,
            finalPosition,
            newer.map(Block::time).orElse(was.readThrough())));
  }
}
