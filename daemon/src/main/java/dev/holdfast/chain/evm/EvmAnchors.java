package dev.holdfast.chain.evm;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.contracts.CertificateRegistry;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** A {@code CertificateRegistry}, or a contract with only its two oldest functions and event. */
final class EvmAnchors extends AnchorSource {
  private record Receipt(
      String from, @Nullable String to, @Nullable String blockNumber, List<EvmNode.Log> logs) {}

  private final EvmContract contract;
  private final EvmNode node;
  private final String address;
  private final AnchorLogs logs;
  private final AnchorScanner scanner;
  private volatile @Nullable Boolean full;

  EvmAnchors(EvmContract contract, List<String> issuers) {
    super(
        contract.name(),
        contract.settings().pollInterval(),
        Optional.of(contract.address()),
        contract.signer(),
        issuers);
    this.contract = contract;
    this.node = contract.node();
    this.address = contract.address();
    this.logs = new AnchorLogs(contract.name(), address, this::callerOf);
    this.scanner = new AnchorScanner(contract, logs);
  }

  @Override
  public Optional<String> explorerLink(String transaction) {
    return contract.settings().explorer().map(url -> url + "/tx/" + transaction);
  }

  @Override
  protected Optional<Scan> scan(String address, Optional<String> cursor) {
    return scanner.scan(cursor);
  }

  @Override
  public List<Anchor> read(String transaction) {
    long confirmed = node.head().number() - contract.settings().confirmations() + 1;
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
    return contract
        .key()
        .map(key -> contract.network().sender(key, jdbi))
        .map(
            sender ->
                sender.with(new EvmAnchorSender(contract, this::call, queue, sender.outbox())));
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
    return Web3jBridge.reader(node, CertificateRegistry::load, address);
  }
}
