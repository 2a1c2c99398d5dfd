package dev.holdfast.chain.solana;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Step;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Gatherers;
import org.jdbi.v3.core.Jdbi;

/** The memos that trusted issuers sign. Only final slots are read, so nothing is ever undone. */
final class SolanaAnchors extends AnchorSource {
  private static final int PARALLEL_CALLS = 8;

  private final SolanaSettings settings;
  private final SolanaRpc rpc;
  private final CertificateMemos memos;
  private final Optional<Keypair> key;
  private final long startSlot;

  /** By issuer and signature. Walks overlap, and one that fails is made again. */
  private final Map<String, Map<String, List<Anchor>>> alreadyRead = new HashMap<>();

  SolanaAnchors(
      SolanaSettings settings,
      SolanaRpc rpc,
      String prefix,
      Optional<Keypair> key,
      long startSlot,
      List<String> issuers) {
    super(
        settings.name(),
        settings.pollInterval(),
        Optional.empty(),
        key.map(Keypair::address),
        issuers);
    this.settings = settings;
    this.rpc = rpc;
    this.memos = new CertificateMemos(prefix);
    this.key = key;
    this.startSlot = startSlot;
  }

  /** Explorers name a cluster in the query, which has to stay at the end. */
  @Override
  public Optional<String> explorerLink(String transaction) {
    return settings
        .explorerUrl()
        .map(url -> url.toString().replaceFirst("/?(\\?|$)", "/tx/" + transaction + "$1"));
  }

  @Override
  protected Optional<Scan> scan(String issuer, Optional<String> cursor) {
    try {
      return Optional.of(
          walk(
              issuer,
              cursor
                  .map(it -> cursor(issuer, it))
                  .orElseGet(() -> Cursor.start(issuer, startSlot))));
    } catch (Outage failure) {
      rpc.rotate();
      throw failure;
    }
  }

  private Scan walk(String issuer, Cursor from) {
    long slot = rpc.tip().absoluteSlot();
    var walk =
        new SignatureWalk(
            rpc,
            from,
            new Cursor.Head(slot, Optional.empty()),
            slot,
            startSlot,
            /* sweep= */ false);
    var listed = new LinkedHashSet<String>();
    while (!walk.isDone()) {
      walk.next().forEach(it -> listed.add(it.signature()));
    }
    Cursor reached = walk.finish();
    var known = alreadyRead.computeIfAbsent(issuer, _ -> new ConcurrentHashMap<>());
    known.keySet().retainAll(listed);
    listed.stream()
        .filter(signature -> !known.containsKey(signature))
        .gather(
            Gatherers.mapConcurrent(PARALLEL_CALLS, it -> Map.entry(it, read(it, Set.of(issuer)))))
        .forEach(read -> known.put(read.getKey(), read.getValue()));
    return new Scan(
        known.values().stream().flatMap(List::stream).toList(),
        Long.MAX_VALUE,
        Long.MAX_VALUE,
        reached.throughSlot()
            + " "
            + reached.slot()
            + " "
            + requireNonNullElse(reached.signature(), ""),
        /* more= */ false);
  }

  static Cursor cursor(String issuer, String text) {
    String[] parts = text.split(" ", -1);
    long through = Long.parseLong(parts[0]);
    return new Cursor(
        issuer,
        parts[2].isEmpty() ? null : parts[2],
        Long.parseLong(parts[1]),
        through,
        Instant.EPOCH,
        through);
  }

  @Override
  public List<Anchor> read(String transaction) {
    return read(transaction, trustedIssuers());
  }

  private List<Anchor> read(String signature, Set<String> signers) {
    LandedTransaction landed =
        rpc.transaction(signature)
            .orElseThrow(() -> new Outage("the node does not have " + signature));
    return signers.stream()
        .flatMap(
            issuer -> memos.read(name(), landed, issuer, () -> rpc.timeOf(landed, null)).stream())
        .toList();
  }

  /** Memos leave no state to ask. */
  @Override
  public boolean isRevoked(RecordHash hash) {
    return false;
  }

  @Override
  public Optional<Step> sender(Jdbi jdbi, AnchorQueue queue) {
    return key.map(it -> new SolanaAnchorSender(settings, rpc, it, memos, queue, jdbi));
  }
}
