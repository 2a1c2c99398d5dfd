package dev.holdfast.chain.evm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.platform.runtime.Outage;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.web3j.crypto.Hash;

/** Turns pending decisions into batched {@code accept} and {@code reject} calls. */
record EvmSettler(EvmContract contract, Registry registry, Jdbi jdbi) implements KeySender.Job {
  private static final int ACCEPT_BATCH = 100;

  /** Smaller, because each refund may use its whole gas allowance. */
  private static final int REJECT_BATCH = 25;

  @Override
  public boolean hasWork() {
    return !new Decisions(jdbi).pending(contract.name(), 1).isEmpty();
  }

  /**
   * A payment's id is its place in the history. Once a final block is gone, an id may mean another
   * payment, so nothing is sent even before the follower has halted the chain.
   */
  @Override
  public boolean isSafe() {
    EvmCursor cursor = cursor();
    if (cursor.finalHash() != null
        && !contract.node().block(cursor.finalBlock()).hash().equals(cursor.finalHash())) {
      throw new Outage("the provider does not have final block " + cursor.finalBlock());
    }
    return cursor.finalHash() != null;
  }

  private EvmCursor cursor() {
    return jdbi.withHandle(db -> EvmCursor.load(db, contract.name(), 0));
  }

  @Override
  public boolean takeTurn(Optional<Outbox.Entry> previous, Consumer<EvmCall> send) {
    // Until the follower has read the previous batch's block, that batch still looks pending.
    if (previous.isPresent() && !cursor().hasConfirmed(previous.get().minedBlock())) {
      return false;
    }
    List<Decisions.Pending> pending = new Decisions(jdbi).pending(contract.name(), ACCEPT_BATCH);
    if (pending.isEmpty() || previous.filter(entry -> isTooSoonAfter(entry, pending)).isPresent()) {
      return false;
    }
    String operator = registry.operator();
    String ours = contract.signer().orElseThrow();
    if (!operator.equals(ours)) {
      throw new Outage(
          "the contract's operator is %s, but chains.%s.operator_key is %s"
              .formatted(operator, contract.name(), ours));
    }
    send.accept(
        pending.getFirst().decision() instanceof Decision.Accept
            ? registry.accept(pending.stream().flatMap(EvmSettler::acceptance).toList())
            : registry.reject(
                pending.stream().flatMap(EvmSettler::rejection).limit(REJECT_BATCH).toList()));
    return true;
  }

  private boolean isTooSoonAfter(Outbox.Entry previous, List<Decisions.Pending> pending) {
    EvmSettings.Sending settings = contract.settings().sending();
    boolean reverted = Objects.equals(previous.result(), "reverted");
    Duration wait = reverted ? settings.resendAfter() : settings.interval();
    return (reverted || pending.size() < ACCEPT_BATCH)
        && contract.network().clock().instant().isBefore(previous.createdAt().plus(wait));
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
