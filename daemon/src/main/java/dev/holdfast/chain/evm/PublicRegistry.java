package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.rpc.HttpRpc;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.cid.Cid;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A registry as anyone with a node can read it: no key, no database and no old state. */
public final class PublicRegistry {
  private final EvmChain chain;
  private final EvmSettings settings;
  private final EvmNode node;
  private final Registry registry;

  PublicRegistry(EvmChain chain, EvmSettings settings, EvmNode node, Registry registry) {
    this.chain = chain;
    this.settings = settings;
    this.node = node;
    this.registry = registry;
  }

  public static long chainIdOf(RpcUrl rpc) {
    return new EvmNode(new HttpRpc(rpc, Duration.ofSeconds(20))).chainId();
  }

  /**
   * The registry that the terms name, read through a node of the caller's choice. A start block
   * that is too late hides nothing: the history then fails the contract's digest.
   */
  public static PublicRegistry of(Terms terms, RpcUrl rpc, Clock clock) {
    var settings =
        new EvmSettings(
            terms.name(),
            requireNonNullElse(terms.chainId(), 0L),
            List.of(rpc),
            /* websocket= */ Optional.empty(),
            EvmAddress.parse(requireNonNullElse(terms.registry(), "")),
            Math.max(0, requireNonNullElse(terms.startBlock(), 0L)),
            Math.max(1, requireNonNullElse(terms.confirmations(), 1)),
            OptionalInt.empty(),
            Duration.ofSeconds(1),
            /* maxLogRange= */ 1_000_000,
            /* sending= */ Optional.empty(),
            /* publicRpc= */ Optional.empty(),
            /* explorer= */ Optional.empty(),
            "ETH");
    return new EvmChain(settings, clock).registry();
  }

  public String name() {
    return settings.name();
  }

  public long chainId() {
    return settings.chainId();
  }

  public String address() {
    return registry.address();
  }

  /** Whether this address is the operator now, and also was at that time. */
  public boolean isOperator(String address, Instant time) {
    return registry.operator().equals(address) && registry.operatorAt(time).equals(address);
  }

  /** The size that the operator recorded when it last accepted a payment for the CID. */
  public Optional<BigInteger> acceptedSize(Cid cid) {
    return Optional.of(registry.acceptedSize(cid)).filter(size -> size.signum() > 0);
  }

  /** The newest block whose events have their confirmations. */
  public long confirmedBlock() {
    return node.head().number() - settings.confirmations() + 1;
  }

  public List<JournalEntry> history() {
    return chain.history();
  }
}
