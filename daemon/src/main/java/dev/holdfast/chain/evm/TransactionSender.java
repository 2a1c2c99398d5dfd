package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.platform.runtime.Outage;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.crypto.Hash;

/**
 * Sends a key's transactions one at a time. Each is signed and stored under its nonce before it is
 * sent, and the chain's own count says which nonce is next. After a crash, a reorganisation or a
 * lagging answer the same transaction is therefore sent again, never a second one.
 */
final class TransactionSender {
  private static final Logger LOG = LoggerFactory.getLogger(TransactionSender.class);
  private static final Pattern UNDERPRICED =
      Pattern.compile("(?i)underpriced|(fee|price|tip).*(too low|less than|below)");

  /** A nonce that is used, with no receipt for any of our attempts. */
  private record Unexplained(long nonce, Instant since) {}

  private final EvmContract contract;
  private final EvmKey key;
  private final EvmSettings.Sending settings;
  private final EvmNode node;
  private final Outbox outbox;
  private final Clock clock;
  private @Nullable Unexplained unexplained;

  TransactionSender(EvmContract contract, EvmKey key, Outbox outbox) {
    this.contract = contract;
    this.key = key;
    this.settings = contract.settings().sending();
    this.node = contract.node();
    this.outbox = outbox;
    this.clock = contract.network().clock();
  }

  /** Moves the transaction in flight along. Gives the next nonce once there is none. */
  Optional<Long> freeNonce(Predicate<Outbox.Entry> mayResend) {
    long nonce = node.nonce(key.address(), EvmNode.hex(node.head().number()));
    Optional<Outbox.Entry> latest = outbox.latestUpTo(nonce);
    if (latest.isPresent() && latest.get().nonce() == nonce) {
      latest.filter(mayResend).ifPresent(this::push);
      return Optional.empty();
    }
    return Optional.of(nonce).filter(_ -> latest.map(this::isConcluded).orElse(true));
  }

  /** Returns whether the job used the nonce. */
  boolean offer(long nonce, KeySender.Job job) {
    Optional<Outbox.Entry> previous = outbox.previous(contract, nonce);
    if (!previous.map(this::isConcluded).orElse(true)) {
      return false;
    }
    // A reorganisation may have moved it to a later block since we saw its receipt.
    previous.ifPresent(
        entry -> Optional.ofNullable(entry.minedHash()).ifPresent(hash -> isMined(entry, hash)));
    return job.takeTurn(outbox.previous(contract, nonce), call -> open(nonce, call));
  }

  /** Records the attempt's receipt, if it has one. */
  private boolean isMined(Outbox.Entry entry, String hash) {
    Optional<EvmNode.Receipt> found = node.receipt(hash);
    found.ifPresent(
        receipt -> {
          outbox.conclude(
              entry, receipt.succeeded() ? "succeeded" : "reverted", receipt.block(), hash);
          if (!receipt.succeeded() && entry.result() == null) {
            LOG.error(
                "{}: transaction {} reverted; its work will be sent again", entry.source(), hash);
          }
        });
    return found.isPresent();
  }

  private void open(long nonce, EvmCall call) {
    long gas = node.gasFor(key.address(), call);
    Outbox.Attempt first =
        sign(nonce, call, gas, node.marketFees(settings.legacy()).cappedAt(settings.feeCap()));
    if (outbox.open(contract.name(), nonce, call, gas, first)) {
      push(outbox.latestUpTo(nonce).orElseThrow());
    }
  }

  private void push(Outbox.Entry entry) {
    if (entry.result() != null) {
      outbox.conclude(entry, null, 0, null);
    }
    Outbox.Attempt last = outbox.attempts(entry).getLast();
    if (entry.isVoid()) {
      // It may still wait in a mempool, so an empty transaction outbids it.
      var nothing = new EvmCall(key.address(), "0x");
      outbox.replace(entry, nothing, sign(entry.nonce(), nothing, entry.gas(), raised(last)));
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
    outbox.add(entry.source(), entry.nonce(), sign(entry.nonce(), entry.call(), entry.gas(), fees));
    LOG.info("{}: raised the fee of nonce {} to {} wei", entry.source(), entry.nonce(), fees.max());
  }

  private Fees raised(Outbox.Attempt last) {
    return last.fees()
        .raised(node.marketFees(last.fees().tip() == null), settings.feeCap())
        .orElseThrow(
            () ->
                new Outage(
                    "transaction %s is stuck at the fee cap; raise chains.%s.max_fee_per_gas or wait"
                        .formatted(last.hash(), contract.settings().name())));
  }

  /** Finds out what became of an entry whose nonce is used. */
  private boolean isConcluded(Outbox.Entry entry) {
    if (entry.result() != null
        || outbox.attempts(entry).reversed().stream()
            .anyMatch(attempt -> isMined(entry, attempt.hash()))) {
      return true;
    }
    // A node may know the count before the receipt, so it gets some time.
    if (unexplained == null || unexplained.nonce() != entry.nonce()) {
      unexplained = new Unexplained(entry.nonce(), clock.instant());
    } else if (clock.instant().isAfter(unexplained.since().plus(settings.resendAfter()))) {
      outbox.conclude(entry, "replaced", node.head().number(), null);
      LOG.warn(
          "{}: nonce {} went to a transaction that is not ours; is the operator key used elsewhere?",
          entry.source(),
          entry.nonce());
    }
    return false;
  }

  private Outbox.Attempt sign(long nonce, EvmCall call, long gas, Fees fees) {
    String signed = key.sign(contract.settings().chainId(), nonce, call, gas, fees);
    return new Outbox.Attempt(Hash.sha3(signed), signed, fees, clock.instant());
  }
}
