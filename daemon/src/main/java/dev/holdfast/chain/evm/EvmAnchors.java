package dev.holdfast.chain.evm;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorChain;
import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.contracts.CertificateRegistry;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import org.web3j.tx.ReadonlyTransactionManager;
import org.web3j.tx.gas.DefaultGasProvider;

/** A {@code CertificateRegistry}, or a contract with only its two oldest functions and event. */
final class EvmAnchors implements AnchorChain {
  private record Receipt(
      String from,
      @Nullable String to,
      @Nullable String blockNumber,
      List<AnchorLogs.Entry> logs) {}

  private final EvmSettings settings;
  private final EvmNode node;
  private final String address;
  private final Set<String> issuers;
  private final Clock clock;
  private final AnchorLogs logs;
  private final AnchorScanner scanner;
  private volatile @Nullable Boolean full;

  EvmAnchors(
      EvmSettings settings,
      EvmNode node,
      String address,
      long startBlock,
      List<String> issuers,
      Clock clock) {
    this.settings = settings;
    this.node = node;
    this.address = address;
    this.issuers = new LinkedHashSet<>(issuers);
    settings.sending().ifPresent(sending -> this.issuers.add(sending.key().address()));
    this.clock = clock;
    this.logs = new AnchorLogs(settings.name(), address, this::callerOf);
    this.scanner = new AnchorScanner(settings, node, address, startBlock, logs);
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Duration pollInterval() {
    return settings.pollInterval();
  }

  @Override
  public Optional<String> contract() {
    return Optional.of(address);
  }

  @Override
  public Optional<String> signer() {
    return settings.sending().map(sending -> sending.key().address());
  }

  @Override
  public Set<String> trustedIssuers() {
    return issuers;
  }

  @Override
  public Optional<String> explorerLink(String transaction) {
    return settings.explorer().map(url -> url + "/tx/" + transaction);
  }

  @Override
  public List<String> sources() {
    return List.of(address);
  }

  @Override
  public Optional<Scan> scan(String source, Optional<String> cursor) {
    try {
      return scanner.scan(cursor);
    } catch (Outage failure) {
      node.rpc().rotate();
      throw failure;
    }
  }

  @Override
  public List<Anchor> read(String transaction) {
    long confirmed = node.head().number() - settings.confirmations() + 1;
    return receipt(transaction)
        .filter(it -> EvmNode.number(it.blockNumber()) <= confirmed)
        .map(it -> logs.anchors(it.logs()))
        .orElse(List.of());
  }

  @Override
  public boolean isRevoked(RecordHash hash) {
    return isFull()
        && Web3jBridge.run(
                    "no CertificateRegistry answers at " + address,
                    binding().certificateDetails(hash.hex()))
                .component4()
                .signum()
            > 0;
  }

  @Override
  public Optional<Step> sender(Jdbi jdbi, AnchorQueue queue) {
    return settings
        .sending()
        .map(
            sending ->
                new EvmAnchorSender(
                    settings,
                    sending,
                    new TransactionSender(name(), settings.chainId(), sending, node, jdbi, clock),
                    this::call,
                    queue,
                    jdbi,
                    clock));
  }

  private EvmCall call(AnchorQueue.Request request) {
    Instant expiry = request.expiresAt();
    var store =
        isFull()
            ? binding()
                .storeCertificateWithCid(
                    request.hash().hex(),
                    request.type(),
                    request.cid().toString(),
                    BigInteger.valueOf(expiry == null ? 0 : expiry.getEpochSecond()))
            : binding().storeCertificate(request.hash().hex(), request.type());
    return new EvmCall(address, store.encodeFunctionCall());
  }

  /** Only a revert shows that the function is missing; any other failure leaves it unknown. */
  private boolean isFull() {
    Boolean known = full;
    if (known == null) {
      try {
        Web3jBridge.run(
            "no certificate contract answers at " + address, binding().certificateDetails(""));
        known = true;
      } catch (RpcError refusal) {
        if (!refusal.reason().toLowerCase(Locale.ROOT).contains("revert")) {
          throw refusal;
        }
        known = false;
      }
      full = known;
    }
    return known;
  }

  /** Any contract that an issuer calls could call this one, so only a direct call has a signer. */
  private String callerOf(String transaction) {
    Receipt receipt =
        receipt(transaction)
            .orElseThrow(() -> new Outage("the node has no receipt for " + transaction));
    return address.equalsIgnoreCase(receipt.to()) ? EvmAddress.of(receipt.from()) : "";
  }

  private Optional<Receipt> receipt(String transaction) {
    return node.rpc()
        .find("eth_getTransactionReceipt", Receipt.class, transaction)
        .filter(it -> it.blockNumber() != null);
  }

  private CertificateRegistry binding() {
    var web3j = Web3jBridge.over(node.rpc());
    return CertificateRegistry.load(
        address,
        web3j,
        new ReadonlyTransactionManager(web3j, EvmAddress.NATIVE),
        new DefaultGasProvider());
  }
}
