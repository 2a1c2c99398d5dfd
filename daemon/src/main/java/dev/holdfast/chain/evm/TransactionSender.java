package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.runtime.Outage;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.crypto.Hash;

/**
 * Sends the operator's transactions one at a time. Each is signed and stored under its nonce before
 * it is sent, and the chain's own count says which nonce is next. After a crash, a reorganisation
 * or a lagging answer the same transaction is therefore sent again, never a second one.
 */
final class TransactionSender {
  private static final Logger LOG = LoggerFactory.getLogger(TransactionSender.class);
  private static final Pattern UNDERPRICED =
      Pattern.compile("(?i)underpriced|(fee|price|tip).*(too low|less than|below)");

  private final String chain;
  private final long chainId;
  private final EvmSettings.Sending settings;
  private final EvmNode node;
  private final Outbox outbox;
  private final Clock clock;

  TransactionSender(
      String chain,
      long chainId,
      EvmSettings.Sending settings,
      EvmNode node,
      Jdbi jdbi,
      Clock clock) {
    this.chain = chain;
    this.chainId = chainId;
    this.settings = settings;
    this.node = node;
    this.outbox = new Outbox(jdbi, chain, settings.key().address());
    this.clock = clock;
  }

  /** Whether a transaction's result is still unknown. Makes no call to the chain. */
  boolean isBusy() {
    return outbox.latestUpTo(Long.MAX_VALUE).filter(entry -> entry.result() == null).isPresent();
  }

  /**
   * Moves the transaction in flight along, or starts the next.
   *
   * @param next given the previous transaction, says what to send now. It is asked only after the
   *     nonce is chosen, so that a daemon with stale knowledge finds its nonce taken.
   */
  void step(Function<Optional<Outbox.Entry>, Optional<EvmCall>> next) {
    long head = node.head().number();
    long nonce = node.nonce(settings.key().address(), EvmNode.hex(head));
    Optional<Outbox.Entry> latest = outbox.latestUpTo(nonce);
    if (latest.isPresent() && latest.get().nonce() == nonce) {
      push(latest.get());
    } else if (latest.isPresent() && latest.get().result() == null) {
      conclude(latest.get(), head);
    } else {
      next.apply(latest).ifPresent(call -> open(nonce, call));
    }
  }

  private void open(long nonce, EvmCall call) {
    long gas = node.gasFor(settings.key().address(), call);
    Outbox.Attempt first =
        sign(nonce, call, gas, node.marketFees(settings.legacy()).cappedAt(settings.feeCap()));
    if (outbox.open(nonce, call, gas, first)) {
      push(outbox.latestUpTo(nonce).orElseThrow());
    }
  }

  private void push(Outbox.Entry entry) {
    if (entry.result() != null) {
      outbox.conclude(entry.nonce(), null, 0, null);
    }
    Outbox.Attempt last = outbox.attempts(entry.nonce()).getLast();
    try {
      node.send(last.signed());
    } catch (RpcError refusal) {
      if (UNDERPRICED.matcher(refusal.reason()).find()) {
        raise(entry, last);
      } else if (!refusal.reason().matches("(?is).*nonce.*(too low|used).*")) {
        throw refusal;
      }
      return;
    }
    if (clock.instant().isAfter(last.signedAt().plus(settings.resendAfter()))) {
      raise(entry, last);
    }
  }

  /** The dearer attempt is only stored here; the next step sends it. */
  private void raise(Outbox.Entry entry, Outbox.Attempt last) {
    Fees fees =
        last.fees()
            .raised(node.marketFees(last.fees().tip() == null), settings.feeCap())
            .orElseThrow(
                () ->
                    new Outage(
                        "transaction %s is stuck at the fee cap; raise chains.%s.max_fee_per_gas or wait"
                            .formatted(last.hash(), chain)));
    outbox.add(entry.nonce(), sign(entry.nonce(), entry.call(), entry.gas(), fees));
    LOG.info("{}: raised the fee of nonce {} to {} wei", chain, entry.nonce(), fees.max());
  }

  private void conclude(Outbox.Entry entry, long head) {
    List<Outbox.Attempt> attempts = outbox.attempts(entry.nonce());
    for (Outbox.Attempt attempt : attempts.reversed()) {
      Optional<EvmNode.Receipt> found = node.receipt(attempt.hash());
      if (found.isPresent()) {
        EvmNode.Receipt receipt = found.get();
        outbox.conclude(
            entry.nonce(),
            receipt.succeeded() ? "succeeded" : "reverted",
            receipt.block(),
            receipt.hash());
        if (!receipt.succeeded()) {
          LOG.error(
              "{}: transaction {} reverted; its work will be sent again", chain, receipt.hash());
        }
        return;
      }
    }
    // A node may know the count before the receipt, so it gets some time.
    if (clock.instant().isAfter(attempts.getLast().signedAt().plus(settings.resendAfter()))) {
      outbox.conclude(entry.nonce(), "replaced", head, null);
      LOG.warn(
          "{}: nonce {} went to a transaction that is not ours; is the operator key used elsewhere?",
          chain,
          entry.nonce());
    }
  }

  private Outbox.Attempt sign(long nonce, EvmCall call, long gas, Fees fees) {
    String signed = settings.key().sign(chainId, nonce, call, gas, fees);
    return new Outbox.Attempt(Hash.sha3(signed), signed, fees, clock.instant());
  }
}
