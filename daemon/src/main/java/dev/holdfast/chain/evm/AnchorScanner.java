package dev.holdfast.chain.evm;

import dev.holdfast.chain.anchor.Anchor;
import dev.holdfast.chain.anchor.AnchorChain;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.platform.runtime.Outage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a certificate contract's logs. There is no digest to check them against, so everything
 * after the final block is read again whenever the head changes. The cursor is that final block.
 */
final class AnchorScanner {
  private record Filter(
      String address, String fromBlock, String toBlock, List<List<String>> topics) {}

  private record Header(@Nullable String number) {}

  private final EvmSettings settings;
  private final EvmNode node;
  private final String contract;
  private final long startBlock;
  private final AnchorLogs logs;
  private final LogRange range;
  private String lastSeen = "";

  AnchorScanner(
      EvmSettings settings, EvmNode node, String contract, long startBlock, AnchorLogs logs) {
    this.settings = settings;
    this.node = node;
    this.contract = contract;
    this.startBlock = startBlock;
    this.logs = logs;
    this.range = new LogRange(settings.maxLogRange());
  }

  Optional<AnchorChain.Scan> scan(Optional<String> cursor) {
    EvmNode.Block head = node.head();
    // Only a cursor that was stored holds this head, so a scan that was lost is made again.
    if (cursor.filter(it -> it.equals(lastSeen) && it.endsWith(head.hash())).isPresent()) {
      return Optional.empty();
    }
    long from = cursor.map(this::resumeAt).orElse(startBlock);
    long confirmed = head.number() - settings.confirmations() + 1;
    long settled = Math.min(confirmed, finalBlock(head));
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
        new AnchorChain.Scan(anchors, from, more ? to : Long.MAX_VALUE, lastSeen, more));
  }

  /** If even the final block is gone, everything is read again. */
  private long resumeAt(String cursor) {
    String[] parts = cursor.split(" ", -1);
    long block = Long.parseLong(parts[0]);
    return node.block(block).hash().equals(parts[1]) ? block + 1 : startBlock;
  }

  private long finalBlock(EvmNode.Block head) {
    return settings.finalityDepth().isPresent()
        ? head.number() - settings.finalityDepth().getAsInt()
        : EvmNode.number(
            node.rpc().call("eth_getBlockByNumber", Header.class, "finalized", false).number());
  }

  /** Returns the next block to read, which after a refusal is the same. */
  private long read(long from, long most, List<Anchor> anchors) {
    long to = Math.min(most, from + range.size() - 1);
    var filter =
        new Filter(contract, EvmNode.hex(from), EvmNode.hex(to), List.of(AnchorLogs.TOPICS));
    AnchorLogs.Entry[] found;
    try {
      found = node.rpc().call("eth_getLogs", AnchorLogs.Entry[].class, filter);
    } catch (Outage refusal) {
      range.refused(to - from + 1);
      if (refusal instanceof RpcError && to > from) {
        return from;
      }
      throw refusal;
    }
    range.succeeded(to - from + 1);
    anchors.addAll(logs.anchors(List.of(found)));
    return to + 1;
  }
}
