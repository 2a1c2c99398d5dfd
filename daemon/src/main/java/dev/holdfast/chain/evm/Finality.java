package dev.holdfast.chain.evm;

import dev.holdfast.chain.evm.EvmNode.Block;
import dev.holdfast.chain.rpc.RpcError;
import java.util.Optional;

/** Finds the block that can no longer change, and what the contract's history was there. */
final class Finality {
  /** Every kind of node still has the state of a block this close to its head. */
  private static final int RECENT_BLOCKS = 32;

  /**
   * A final block.
   *
   * @param history the contract's at that very block, if it is recent
   */
  record Checkpoint(Block block, Optional<HistoryDigest> history) {}

  private final EvmSettings settings;
  private final EvmNode node;

  Finality(EvmSettings settings, EvmNode node) {
    this.settings = settings;
    this.node = node;
  }

  /** Empty if the node does not know the tag. */
  Optional<Block> block() {
    if (settings.finalityDepth().isEmpty()) {
      return node.finalized();
    }
    long number = node.head().number() - settings.finalityDepth().getAsInt();
    return Optional.of(node.block(Math.max(0, number)));
  }

  /**
   * The head may have come from another node, left behind on a fork that lacks the final block.
   * Such a head is close to that block, so the history there can be asked for by its hash.
   *
   * @return empty if the node will not tell
   */
  Optional<Checkpoint> checkpoint(Block block, Block head) {
    if (head.number() - block.number() > RECENT_BLOCKS) {
      return Optional.of(new Checkpoint(block, Optional.empty()));
    }
    try {
      HistoryDigest history = node.historyAt(settings.registry(), block.hash());
      return Optional.of(new Checkpoint(block, Optional.of(history)));
    } catch (RpcError unknownBlock) {
      return Optional.empty();
    }
  }
}
