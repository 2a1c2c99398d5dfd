package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.platform.runtime.Outage;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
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

  /** A nonce that is used, with no receipt for any of our attempts. */
  private record Unexplained(long nonce, Instant since) {}

  private final String chain;
  private final long chainId;
  private final EvmSettings.Sending settings;
  private final EvmNode node;
  private final Outbox outbox;
  private final Clock clock;
  private @Nullable Unexplained unexplained;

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

  EvmNode node() {
    return node;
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
      next.apply(latest.map(this::located)).ifPresent(call -> open(nonce, call));
    }
  }

  /** A reorganisation may have moved a transaction to a later block since we saw its receipt. */
  private Outbox.Entry located(Outbox.Entry entry) {
    Optional.ofNullable(entry.minedHash())
        .flatMap(node::receipt)
        .ifPresent(receipt -> record(entry, receipt));
    return outbox.latestUpTo(entry.nonce()).orElseThrow();
  }

  private void record(Outbox.Entry entry, EvmNode.Receipt receipt) {
    String result = receipt.succeeded() ? "succeeded" : "reverted";
    outbox.conclude(entry.nonce(), result, receipt.block(), receipt.hash());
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
    if (entry.isVoid()) {
      // It may still wait in a mempool, so an empty transaction outbids it.
      var nothing = new EvmCall(settings.key().address(), "0x");
      outbox.replace(
          entry.nonce(), nothing, sign(entry.nonce(), nothing, entry.gas(), raised(last)));
      return;
    }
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
      // The provider may be the one that keeps it from the network.
      node.rpc().rotate();
    }
  }

  /** The dearer attempt is only stored here; the next step sends it. */
  private void raise(Outbox.Entry entry, Outbox.Attempt last) {
    Fees fees = raised(last);
    outbox.add(entry.nonce(), sign(entry.nonce(), entry.call(), entry.gas(), fees));
    LOG.info("{}: raised the fee of nonce {} to {} wei", chain, entry.nonce(), fees.max());
  }

  private Fees raised(Outbox.Attempt last) {
    return last.fees()
        .raised(node.marketFees(last.fees().tip() == null), settings.feeCap())
        .orElseThrow(
            () ->
                new Outage(
                    "transaction %s is stuck at the fee cap; raise chains.%s.max_fee_per_gas or wait"
                        .formatted(last.hash(), chain)));
  }

  private void conclude(Outbox.Entry entry, long head) {
    List<Outbox.Attempt> attempts = outbox.attempts(entry.nonce());
    for (Outbox.Attempt attempt : attempts.reversed()) {
      Optional<EvmNode.Receipt> found = node.receipt(attempt.hash());
      if (found.isPresent()) {
        EvmNode.Receipt receipt = found.get();
        record(entry, receipt);
        if (!receipt.succeeded()) {
          LOG.error(
              "{}: transaction {} reverted; its work will be sent again", chain, receipt.hash());
        }
        return;
      }
    }
    // A node may know the count before the receipt, so it gets some time.
    if (unexplained == null || unexplained.nonce() != entry.nonce()) {
      unexplained = new Unexplained(entry.nonce(), clock.instant());
    } else if (clock.instant().isAfter(unexplained.since().plus(settings.resendAfter()))) {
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
