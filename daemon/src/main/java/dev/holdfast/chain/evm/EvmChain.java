package dev.holdfast.chain.evm;

import dev.holdfast.chain.anchor.AnchorChain;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.chain.rpc.Doorbell;
import dev.holdfast.chain.rpc.FailoverRpc;
import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.chain.source.Chain;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.runtime.BackOff;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.runtime.Service;
import dev.holdfast.platform.runtime.Step;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;

/** An EVM chain with a {@code PinRegistry} on it. */
public final class EvmChain implements Chain {
  private static final BackOff RETRY = new BackOff(25, 2, 10_000);
  private static final int EVENTS_A_STEP = 10_000;

  private static final int HISTORY_ATTEMPTS = 8;

  private final EvmSettings settings;
  private final EvmNode node;
  private final Registry registry;
  private final Clock clock;
  private final LongAdder digestMismatches = new LongAdder();

  public EvmChain(EvmSettings settings, Clock clock) {
    this(
        settings,
        FailoverRpc.of(settings.rpc(), EvmNode.isOnChain(settings.chainId()), clock),
        clock);
  }

  EvmChain(EvmSettings settings, JsonRpc rpc, Clock clock) {
    this.settings = settings;
    this.node = new EvmNode(rpc);
    this.registry = new Registry(node, settings.registry());
    this.clock = clock;
  }

  /** What anyone can read of this chain's registry. */
  public PublicRegistry registry() {
    return new PublicRegistry(this, settings, node, registry);
  }

  public EvmSettings settings() {
    return settings;
  }

  /** Reads this chain's part of {@code certificates.chains}. */
  public AnchorChain anchors(Section section) {
    return new EvmAnchors(
        settings,
        node,
        section.required("contract", EvmAddress::parse),
        section
            .optional("start_block", Values.longBetween(0, Long.MAX_VALUE))
            .orElse(settings.startBlock()),
        section.list("trusted_issuers", EvmAddress::parse),
        clock);
  }

  /** A person's key on this chain's own providers. */
  public EvmWallet wallet(EvmKey key) {
    return new EvmWallet(node, key, settings.chainId());
  }

  public Optional<EvmKey> operatorKey() {
    return settings.sending().map(EvmSettings.Sending::key);
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public String identity() {
    return "eip155:" + settings.chainId() + ":" + settings.registry();
  }

  @Override
  public boolean hasEscrow() {
    return true;
  }

  @Override
  public Duration pollInterval() {
    return settings.pollInterval();
  }

  @Override
  public Step follower(Journal events) {
    return follower(events, EVENTS_A_STEP);
  }

  Step follower(Journal events, int eventsAStep) {
    return new EvmFollower(
        settings, node, registry, events, eventsAStep, digestMismatches::increment);
  }

  @Override
  public long digestMismatches() {
    return digestMismatches.sum();
  }

  @Override
  public Optional<Supplier<BigDecimal>> gas() {
    return operatorKey().map(key -> () -> new BigDecimal(node.balance(key.address()), 18));
  }

  @Override
  public Optional<Step> settler(Jdbi jdbi, Decisions decisions) {
    return settings
        .sending()
        .map(
            sending -> {
              var sender =
                  new TransactionSender(name(), settings.chainId(), sending, node, jdbi, clock);
              return new EvmSettler(
                  name(), sending, registry, sender, decisions, new Journal(jdbi), clock);
            });
  }

  @Override
  public Optional<Service> doorbell(Runnable wake) {
    String subscription =
        """
        {"jsonrpc":"2.0","id":1,"method":"eth_subscribe","params":["logs",{"address":"%s"}]}\
        """
            .formatted(settings.registry());
    return settings.websocket().map(url -> new Doorbell(url, subscription, wake));
  }

  @Override
  public void rescan(Journal events) {
    events.overwrite(
        name(),
        writer -> {
          writer.resume();
          AnchorStore.rewind(writer.handle(), name());
          EvmCursor.forget(writer.handle(), name());
        });
  }

  public ContractWallets contractWallets() {
    return new ContractWallets(settings.chainId(), node.rpc());
  }

  @Override
  public Terms terms() {
    return new Terms(
        name(),
        "evm",
        settings.publicRpc().map(URI::toString).orElse(null),
        settings.explorer().map(URI::toString).orElse(null),
        settings.chainId(),
        settings.registry(),
        settings.startBlock(),
        registry.operator(),
        registry.acceptanceWindow(),
        settings.confirmations(),
        null,
        registry.tokens(settings.coinSymbol()),
        /* prices= */ null);
  }

  @Override
  public List<JournalEntry> history() {
    var scanner = new LogScanner(node, settings.registry(), settings.maxLogRange(), EVENTS_A_STEP);
    var origin = new LogScanner.Point(settings.startBlock() - 1, HistoryDigest.EMPTY);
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
