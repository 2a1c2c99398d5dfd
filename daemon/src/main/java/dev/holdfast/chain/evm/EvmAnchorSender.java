package dev.holdfast.chain.evm;

import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.rpc.RpcError;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Anchors certificates from the operator's key. It never sends a call that the outbox holds. */
record EvmAnchorSender(
    EvmContract contract,
    Function<AnchorQueue.Request, EvmCall> calls,
    AnchorQueue queue,
    Outbox outbox)
    implements KeySender.Job {

  @Override
  public boolean hasWork() {
    return !queue.due().isEmpty();
  }

  @Override
  public boolean takeTurn(Optional<Outbox.Entry> previous, Consumer<EvmCall> send) {
    List<AnchorQueue.Request> due = queue.due();
    if (due.isEmpty() || previous.filter(this::hasJustReverted).isPresent()) {
      return false;
    }
    AnchorQueue.Request request = due.getFirst();
    EvmCall call = calls.apply(request);
    boolean unsent = !outbox.holds(call);
    try {
      if (unsent) {
        send.accept(call);
      }
    } catch (RpcError refusal) {
      queue.putOff(request, contract.settings().sending().resendAfter(), explain(refusal));
      throw refusal;
    }
    queue.putOff(request, Duration.ZERO, null);
    return unsent;
  }

  private boolean hasJustReverted(Outbox.Entry entry) {
    EvmSettings.Sending settings = contract.settings().sending();
    Instant rested = entry.createdAt().plus(settings.interval()).plus(settings.resendAfter());
    return Objects.equals(entry.result(), "reverted")
        && contract.network().clock().instant().isBefore(rested);
  }

  private String explain(RpcError refusal) {
    return refusal.reason().toLowerCase(Locale.ROOT).contains("revert")
        ? "The contract refuses it: the hash is already stored there, or %s is not on its issuer list."
            .formatted(outbox.sender())
        : "The chain refuses the transaction. The operator's log has the cause.";
  }
}
