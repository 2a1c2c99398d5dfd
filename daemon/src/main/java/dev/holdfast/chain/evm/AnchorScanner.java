package dev.holdfast.chain.evm;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorSource;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.platform.runtime.Outage;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reads a certificate contract's logs. There is no digest to check them against, so everything
 * after the final block is read again whenever the head changes. The cursor is that final block.
 */
final class AnchorScanner {
  private final EvmContract contract;
  private final EvmNode node;
  private final Heads.Reader heads;
  private final AnchorLogs logs;
  private final LogRange range;
  private String lastSeen = "";

  AnchorScanner(EvmContract contract, AnchorLogs logs) {
    this.contract = contract;
    this.node = contract.node();
    this.heads = contract.network().heads().new Reader();
    this.logs = logs;
    this.range = new LogRange(contract.settings().maxLogRange());
  }

  Optional<AnchorSource.Scan> scan(Optional<String> cursor) {
    try {
      return scan(cursor, heads.next());
    } catch (Outage failure) {
      heads.changeProvider();
      throw failure;
    }
  }

  private Optional<AnchorSource.Scan> scan(Optional<String> cursor, Heads.Poll poll) {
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
      next = read(next, to, anchors);
    }
    if (!node.block(head.number()).hash().equals(head.hash())) {
      throw new Outage("the chain changed while its certificates were being read");
    }
    lastSeen = last.number() + " " + last.hash() + " " + (more ? "behind" : head.hash());
    return Optional.of(
        new AnchorSource.Scan(anchors, from, more ? to : Long.MAX_VALUE, lastSeen, more));
  }

  /** If even the final block is gone, everything is read again. */
  private long resumeAt(String cursor) {
    String[] parts = cursor.split(" ", -1);
    long block = Long.parseLong(parts[0]);
    return node.block(block).hash().equals(parts[1]) ? block + 1 : contract.startBlock();
  }

  /** Returns the next block to read, which after a refusal is the same. */
  private long read(long from, long most, List<Anchor> anchors) {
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
}
