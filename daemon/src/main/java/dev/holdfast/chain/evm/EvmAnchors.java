package dev.holdfast.chain.evm;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.contracts.CertificateRegistry;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.io.Reader;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** A {@code CertificateRegistry}, or a contract with only its two oldest functions and event. */
final class EvmAnchors extends AnchorSource {

  private final EvmContract contract;
  private final EvmNode node;
  private final String address;
  private final AnchorLogs logs;
  private final Heads.Reader heads;
  private final LogRange range;
  private String lastSeen = "";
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
    this.heads = contract.network().heads().new Reader();
    this.range = new LogRange(contract.settings().maxLogRange());
  }

  @Override
  public Optional<String> explorerLink(String transaction) {
    return contract.settings().explorer().map(url -> url + "/tx/" + transaction);
  }

  /**
   * There is no digest to check the logs against, so everything after the final block is read again
   * whenever the head changes. The cursor is that final block.
   */
  @Override
  protected Optional<Scan> scan(String address, Optional<String> cursor) {
    try {
      return scan(cursor, heads.next());
    } catch (Outage failure) {
      heads.changeProvider();
      throw failure;
    }
  }

  private Optional<Scan> scan(Optional<String> cursor, Heads.Poll poll) {
    EvmNode.Block head = poll.head();
    // Only a cursor that was stored holds this head, so a scan that was lost is made again.
    if (cursor.filter(it -> it.equals(lastSeen) && it.endsWith(head.hash())).isPresent()) {
      return Optional.empty();
    }
    long from = cursor.map(this::resumeAt).orElse(contract.startBlock());
    long confirmed = head.number() - contract.settings().confirmations() + 1;
    long settled = Math.min(confirmed, Heads.required(poll.finalized()).number());
    boolean more = settled - from >= range.size();
    long to = more ? from + range.size() - 1 : confirmed;
    EvmNode.Block last = node.block(Math.max(0, Math.max(from - 1, Math.min(settled, to))));
    var anchors = new ArrayList<Anchor>();
    for (long next = from; next <= to; ) {
      next = readRange(next, to, anchors);
    }
    if (!node.block(head.number()).hash().equals(head.hash())) {
      throw new Outage("the chain changed while its certificates were being read");
    }
    lastSeen = last.number() + " " + last.hash() + " " + (more ? "behind" : head.hash());
    return Optional.of(new Scan(anchors, from, more ? to : Long.MAX_VALUE, lastSeen, more));
  }

  /** If even the final block is gone, everything is read again. */
  private long resumeAt(String cursor) {
    String[] parts = cursor.split(" ", -1);
    long block = Long.parseLong(parts[0]);
    return node.block(block).hash().equals(parts[1]) ? block + 1 : contract.startBlock();
  }

  /** Returns the next block to read, which after a refusal is the same. */
  private long readRange(long from, long most, List<Anchor> anchors) {
    long to = Math.min(most, from + range.size() - 1);
    List<EvmNode.Log> found;
    try {
      found = node.logs(contract.address(), AnchorLogs.TOPICS, from, to);
    } catch (Outage refusal) {
      range.refused(to - from + 1);
      if (refusal instanceof RpcError && to > from) {
        return from;
      }
      throw refusal;
    }
    range.succeeded(to - from + 1);
    anchors.addAll(logs.anchors(found));
    return to + 1;
  }

  @Override
  public List<Anchor> read(String transaction) {
    long confirmed = node.head().number() - contract.settings().confirmations() + 1;
    return node.receipt(transaction)
        .filter(it -> it.block() <= confirmed)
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
    EvmNode.Receipt receipt =
        node.receipt(transaction)
            .orElseThrow(() -> new Outage("the node has no receipt for " + transaction));
    return address.equalsIgnoreCase(receipt.to()) ? EvmAddress.of(receipt.from()) : "";
  }

  private CertificateRegistry binding() {
    return Web3jBridge.reader(node, CertificateRegistry::load, address);
  }
}
