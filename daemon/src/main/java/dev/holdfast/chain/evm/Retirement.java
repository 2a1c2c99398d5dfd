package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNull;

import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.ledger.journal.Escrow;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalWriter;
import dev.holdfast.ledger.journal.SourceState;
import dev.holdfast.platform.adminlog.AdminLog;
import dev.holdfast.platform.runtime.Outage;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the following of a registry. It cannot be paused, but with no token listed and nothing in
 * escrow it has no events. Its owner can list a token again, so it is still looked at once a day.
 */
public final class Retirement {
  private static final Logger LOG = LoggerFactory.getLogger(Retirement.class);
  private static final Duration BETWEEN_CHECKS = Duration.ofDays(1);
  private static final Duration AFTER_FAILURE = Duration.ofMinutes(10);

  private final EvmContract contract;
  private final Registry registry;
  private final Journal journal;
  private final String name;
  private Instant nextCheck = Instant.MIN;

  public Retirement(EvmContract contract, Journal journal) {
    this.contract = contract;
    this.registry = new Registry(contract.node(), contract.address());
    this.journal = journal;
    this.name = contract.name();
  }

  /**
   * Returns the final block at which it is retired. Safe while daemons run, and to repeat.
   *
   * @throws IllegalStateException if it is too early, saying what to do
   */
  public long retire() {
    Long earlier = journal.state(name).retiredBlock();
    if (earlier != null) {
      return earlier;
    }
    long block = Heads.required(contract.network().heads().finalBlock()).number();
    long head = contract.node().head().number();
    List<String> listed = registry.listedAt(head);
    require(
        listed.isEmpty(),
        "it still lists %s. Run `holdfast admin price 0 --chain %s --token ADDRESS` for each"
            .formatted(listed, name));
    require(
        listedAtFinal(block).isEmpty(),
        "the removal of its last token is not final yet. Try again when it is");
    HistoryDigest history = registry.historyAt(head);
    journal.overwrite(
        name,
        writer -> {
          require(
              journal.state(name).halted() == null,
              "it is halted. Run `holdfast chain rescan` first");
          long held =
              Escrow.held(writer.handle(), name).stream().mapToLong(Escrow.Held::payments).sum();
          require(
              held == 0,
              "it holds %d of its payments in escrow. Let a daemon settle them, and try again when that is final"
                  .formatted(held));
          require(
              history.equals(finalHistory(writer)),
              "the database has %d of its %d events as final. Let a daemon read the rest, and try again"
                  .formatted(writer.progress().finalPosition(), history.sequence()));
          writer.advance(writer.progress());
          writer.retireAt(block);
          AdminLog.record(writer.handle(), "retire", name, "at final block " + block);
        });
    return block;
  }

  private List<String> listedAtFinal(long block) {
    try {
      return registry.listedAt(block);
    } catch (RpcError pruned) {
      throw new Outage(
          "the provider has no state for final block %d. For this command, put an archive node first in chains.%s.rpc"
              .formatted(block, contract.settings().name()),
          pruned);
    }
  }

  private void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalStateException(name + " cannot be retired: " + otherwise);
    }
  }

  /** Looks at a retired registry when that is due. Returns whether it must be followed again. */
  boolean check(SourceState state) {
    Instant now = contract.network().clock().instant();
    if (now.isBefore(nextCheck)) {
      return false;
    }
    try {
      boolean moved = hasMoved(state);
      nextCheck = moved ? Instant.MIN : now.plus(BETWEEN_CHECKS);
      return moved;
    } catch (Outage failure) {
      nextCheck = now.plus(AFTER_FAILURE);
      contract.node().rpc().rotate();
      LOG.warn("The daily check of retired {} will try again: {}", name, failure.getMessage());
      return false;
    }
  }

  private boolean hasMoved(SourceState state) {
    Optional<String> movement = movement(registry, state);
    journal.write(
        state,
        writer -> {
          writer.advance(writer.progress());
          if (movement.isPresent()) {
            writer.retireAt(null);
            AdminLog.record(writer.handle(), "unretire", name, movement.get());
          }
        });
    movement.ifPresent(how -> LOG.error("{} was retired, but {}. It is followed again", name, how));
    return movement.isPresent();
  }

  /** What has happened at a registry since it was retired, in words. */
  static Optional<String> movement(Registry registry, SourceState retired) {
    long head = registry.node().head().number();
    if (head < requireNonNull(retired.retiredBlock())) {
      throw new Outage("the provider has not reached block " + retired.retiredBlock());
    }
    long events = registry.historyAt(head).sequence();
    long known = retired.progress().finalPosition();
    List<String> listed = registry.listedAt(head);
    return events == known && listed.isEmpty()
        ? Optional.empty()
        : Optional.of("it now lists %s and has %d events, not %d".formatted(listed, events, known));
  }

  private HistoryDigest finalHistory(JournalWriter writer) {
    return EvmCursor.atEvent(writer.handle(), name, writer.progress().finalPosition(), 0).history();
  }
}
