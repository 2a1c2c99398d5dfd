package dev.holdfast.chain.evm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.web3j.crypto.Hash;

/** Turns pending decisions into batched {@code accept} and {@code reject} calls. */
final class EvmSettler implements Step {
  private static final int ACCEPT_BATCH = 100;

  /** Smaller, because each refund may use its whole gas allowance. */
  private static final int REJECT_BATCH = 25;

  private final String chain;
  private final EvmSettings.Sending settings;
  private final Registry registry;
  private final TransactionSender sender;
  private final Decisions decisions;
  private final Journal events;
  private final Clock clock;

  EvmSettler(
      String chain,
      EvmSettings.Sending settings,
      Registry registry,
      TransactionSender sender,
      Decisions decisions,
      Journal events,
      Clock clock) {
    this.chain = chain;
    this.settings = settings;
    this.registry = registry;
    this.sender = sender;
    this.decisions = decisions;
    this.events = events;
    this.clock = clock;
  }

  @Override
  public boolean step() {
    if (events.state(chain).halted() == null
        && (sender.isBusy() || !decisions.pending(chain, 1).isEmpty())) {
      try {
        settle();
      } catch (Outage failure) {
        // Some providers serve reads and refuse transactions.
        sender.node().rpc().rotate();
        throw failure;
      }
    }
    return false;
  }

  /**
   * A payment's id is its place in the history. Once a final block is gone, an id may mean another
   * payment, so nothing is sent even before the follower has halted the chain.
   */
  private void settle() {
    EvmCursor cursor = cursor();
    if (cursor.finalHash() == null) {
      return;
    }
    if (!sender.node().block(cursor.finalBlock()).hash().equals(cursor.finalHash())) {
      throw new Outage("the provider does not have final block " + cursor.finalBlock());
    }
    sender.step(this::nextBatch);
  }

  private EvmCursor cursor() {
    return events.jdbi().withHandle(db -> EvmCursor.load(db, chain, 0));
  }

  private Optional<EvmCall> nextBatch(Optional<Outbox.Entry> previous) {
    // Until the follower has read the previous batch's block, that batch still looks pending.
    if (previous.isPresent() && !cursor().hasConfirmed(previous.get().minedBlock())) {
      return Optional.empty();
    }
    List<Decisions.Pending> pending = decisions.pending(chain, ACCEPT_BATCH);
    if (pending.isEmpty() || previous.filter(entry -> isTooSoonAfter(entry, pending)).isPresent()) {
      return Optional.empty();
    }
    String operator = registry.operator();
    if (!operator.equals(settings.key().address())) {
      throw new Outage(
          "the contract's operator is %s, but chains.%s.operator_key is %s"
              .formatted(operator, chain, settings.key()));
    }
    return Optional.of(
        pending.getFirst().decision() instanceof Decision.Accept
            ? registry.accept(pending.stream().flatMap(EvmSettler::acceptance).toList())
            : registry.reject(
                pending.stream().flatMap(EvmSettler::rejection).limit(REJECT_BATCH).toList()));
  }

  private boolean isTooSoonAfter(Outbox.Entry previous, List<Decisions.Pending> pending) {
    boolean reverted = Objects.equals(previous.result(), "reverted");
    Duration wait = reverted ? settings.resendAfter() : settings.interval();
    return (reverted || pending.size() < ACCEPT_BATCH)
        && clock.instant().isBefore(previous.createdAt().plus(wait));
  }

  private static Stream<PinRegistry.Acceptance> acceptance(Decisions.Pending pending) {
    return pending.decision() instanceof Decision.Accept accept
            && pending.payment().purpose() instanceof Purpose.Pin pin
        ? Stream.of(
            new PinRegistry.Acceptance(
                new BigInteger(pending.payment().id()),
                BigInteger.valueOf(accept.size()),
                BigInteger.valueOf(accept.paidUntil().getEpochSecond()),
                Hash.sha3(pin.cid().toString().getBytes(UTF_8))))
        : Stream.empty();
  }

  private static Stream<PinRegistry.Rejection> rejection(Decisions.Pending pending) {
    return pending.decision() instanceof Decision.Reject reject
        ? Stream.of(
            new PinRegistry.Rejection(new BigInteger(pending.payment().id()), reject.code()))
        : Stream.empty();
  }
}
