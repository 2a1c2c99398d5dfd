package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.rpc.HttpRpc;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A registry as anyone with a node can read it: no key, no database and no old state. */
public final class PublicRegistry {
  private static final BackOff RETRY = new BackOff(25, 2, 10_000);
  private static final int HISTORY_ATTEMPTS = 8;

  private final EvmContract contract;
  private final Registry registry;

  PublicRegistry(EvmContract contract) {
    this.contract = contract;
    this.registry = new Registry(contract.node(), contract.address());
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
            Math.max(1, requireNonNullElse(terms.confirmations(), 1)),
            OptionalInt.empty(),
            Duration.ofSeconds(1),
            /* maxLogRange= */ 1_000_000,
            new EvmSettings.Sending(BigInteger.ZERO, false, Duration.ZERO, Duration.ZERO),
            /* publicRpc= */ Optional.empty(),
            /* explorer= */ Optional.empty(),
            "ETH");
    return new PublicRegistry(
        new EvmContract(
            new EvmNetwork(settings, new EvmNetwork.Senders(), clock),
            terms.name(),
            EvmAddress.parse(requireNonNullElse(terms.registry(), "")),
            Math.max(0, requireNonNullElse(terms.startBlock(), 0L)),
            /* key= */ Optional.empty()));
  }

  public String name() {
    return contract.name();
  }

  public long chainId() {
    return contract.settings().chainId();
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
    return contract.node().head().number() - contract.settings().confirmations() + 1;
  }

  public List<JournalEntry> history() {
    EvmNode node = contract.node();
    var scanner =
        new LogScanner(
            node, address(), contract.settings().maxLogRange(), LogScanner.EVENTS_A_STEP);
    var origin = new LogScanner.Point(contract.startBlock() - 1, HistoryDigest.EMPTY);
    var events = new ArrayList<JournalEntry>();
    LogScanner.Point at = origin;
    int failures = 0;
    int mismatches = 0;
    while (true) {
      try {
        long head = node.head().number();
        LogScanner.Scan scan =
            scanner.scan(at, new LogScanner.Point(head, registry.historyAt(head)));
        events.addAll(scan.events());
        if (scan.confirmed()) {
          return events;
        }
        at = scan.end();
        failures = 0;
      } catch (Outage failure) {
        if (failure instanceof LogScanner.Mismatch) {
          mismatches++;
          events.clear();
          at = origin;
        }
        if (Math.max(++failures, mismatches) == HISTORY_ATTEMPTS) {
          throw failure;
        }
        node.rpc().rotate();
        Pause.of(RETRY.after(failures));
      }
    }
  }
}
