package dev.holdfast.chain.evm;

import dev.holdfast.platform.runtime.Outage;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Where a follower stands.
 *
 * @param tipHash set only if the contract's digest has confirmed everything up to the tip
 */
record EvmCursor(
    long tipBlock,
    @Nullable String tipHash,
    long tipSequence,
    long finalBlock,
    @Nullable String finalHash) {

  static EvmCursor load(Handle db, String chain, long startBlock) {
    return db.select("SELECT * FROM evm_cursor WHERE chain = ?", chain)
        .mapTo(EvmCursor.class)
        .findOne()
        // Until something is confirmed, a corrected start_block takes effect.
        .filter(
            cursor ->
                cursor.tipSequence() > 0
                    || cursor.tipHash() != null
                    || cursor.finalBlock() == startBlock - 1)
        .orElse(new EvmCursor(startBlock - 1, null, 0, startBlock - 1, null));
  }

  void save(Handle db, String chain) {
    db.createUpdate(
            """
            INSERT INTO evm_cursor
            VALUES (:chain, :tipBlock, :tipHash, :tipSequence, :finalBlock, :finalHash)
            ON CONFLICT (chain) DO UPDATE SET
              (tip_block, tip_hash, tip_sequence, final_block, final_hash) =
              (:tipBlock, :tipHash, :tipSequence, :finalBlock, :finalHash)
            """)
        .bind("chain", chain)
        .bind("tipBlock", tipBlock)
        .bind("tipHash", tipHash)
        .bind("tipSequence", tipSequence)
        .bind("finalBlock", finalBlock)
        .bind("finalHash", finalHash)
        .execute();
  }

  EvmCursor withTip(LogScanner.Point tip, @Nullable String hash) {
    return new EvmCursor(tip.block(), hash, tip.history().sequence(), finalBlock, finalHash);
  }

  EvmCursor withFinal(EvmNode.Block block) {
    return new EvmCursor(tipBlock, tipHash, tipSequence, block.number(), block.hash());
  }

  /** Whether finality would move forward, to a block that the head has reached. */
  boolean canFinalize(EvmNode.Block block, EvmNode.Block head) {
    return block.number() >= (finalHash == null ? finalBlock : finalBlock + 1)
        && block.number() <= head.number();
  }

  /** Whether the digest has confirmed every event up to the end of this block. */
  boolean hasConfirmed(long block) {
    return tipHash != null && tipBlock >= block;
  }

  /** For a rescan, which also voids what was signed on the strength of the old reading. */
  static void forget(Handle db, String chain) {
    Outbox.voidAll(db, chain);
    db.execute("DELETE FROM evm_cursor WHERE chain = ?", chain);
  }

  /** The history up to a stored event, placed just before its block, which may hold later ones. */
  static LogScanner.Point atEvent(Handle db, String chain, long sequence, long startBlock) {
    return sequence == 0
        ? new LogScanner.Point(startBlock - 1, HistoryDigest.EMPTY)
        : db.select(
                "SELECT block, fingerprint FROM journal_entry WHERE chain = ? AND position = ?",
                chain,
                sequence)
            .map(
                (row, _) ->
                    new LogScanner.Point(
                        row.getLong(1) - 1, new HistoryDigest(sequence, row.getString(2))))
            .findOne()
            .orElseThrow(() -> new Outage("another process rolled back " + chain));
  }
}
