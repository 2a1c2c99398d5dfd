package dev.holdfast.chain.evm;

import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.runtime.Step;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jdbi.v3.core.Jdbi;

/**
 * Anchors certificates from the operator's key. It shares settlement's outbox, where a nonce is
 * taken once, and it never opens a call that the outbox already holds.
 */
final class EvmAnchorSender implements Step {
  private final EvmSettings chain;
  private final EvmSettings.Sending settings;
  private final TransactionSender sender;
  private final Function<AnchorQueue.Request, EvmCall> calls;
  private final AnchorQueue queue;
  private final Jdbi jdbi;
  private final Clock clock;

  EvmAnchorSender(
      EvmSettings chain,
      EvmSettings.Sending settings,
      TransactionSender sender,
      Function<AnchorQueue.Request, EvmCall> calls,
      AnchorQueue queue,
      Jdbi jdbi,
      Clock clock) {
    this.chain = chain;
    this.settings = settings;
    this.sender = sender;
    this.calls = calls;
    this.queue = queue;
    this.jdbi = jdbi;
    this.clock = clock;
  }

  @Override
  public boolean step() {
    List<AnchorQueue.Request> due = queue.due();
    if (due.isEmpty() || new Journal(jdbi).state(chain.name()).halted() != null) {
      return false;
    }
    AnchorQueue.Request request = due.getFirst();
    EvmCall call = calls.apply(request);
    try {
      sender.step(previous -> Optional.of(call).filter(_ -> !isSent(call) && !mustYield(previous)));
    } catch (RpcError refusal) {
      queue.putOff(request, settings.resendAfter(), explain(refusal));
      throw refusal;
    }
    if (isSent(call)) {
      queue.putOff(request, Duration.ZERO, null);
    }
    return false;
  }

  private boolean isSent(EvmCall call) {
    return jdbi.withHandle(
        db ->
            db.select(
                    """
                SELECT EXISTS (SELECT FROM evm_transaction WHERE md5(data) = md5(?) AND chain = ?
                  AND sender = ? AND recipient = ? AND (result IS NULL OR result = 'succeeded'))
                """,
                    call.data(),
                    chain.name(),
                    settings.key().address(),
                    call.to())
                .mapTo(boolean.class)
                .one());
  }

  /** Settlement waits for a pause after any transaction, so a run of anchors must leave it one. */
  private boolean mustYield(Optional<Outbox.Entry> previous) {
    Instant now = clock.instant();
    return previous
        .filter(
            it ->
                now.isBefore(it.createdAt().plus(settings.interval()).plus(settings.resendAfter())))
        .filter(it -> !it.call().to().equals(chain.registry()))
        .filter(
            it ->
                Objects.equals(it.result(), "reverted")
                    || !new Decisions(jdbi).pending(chain.name(), 1).isEmpty())
        .isPresent();
  }

  private String explain(RpcError refusal) {
    return refusal.reason().toLowerCase(Locale.ROOT).contains("revert")
        ? "The contract refuses it: the hash is already stored there, or %s is not on its issuer list."
            .formatted(settings.key())
        : "The chain refuses the transaction. The operator's log has the cause.";
  }
}
