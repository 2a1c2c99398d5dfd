package dev.holdfast.chain.evm;

import java.util.HexFormat;
import org.bouncycastle.crypto.digests.KeccakDigest;

/** The registry's count of events and its running digest over them, in hex. */
record HistoryDigest(long sequence, String digest) {
  private static final int LENGTH = 24;
  static final HistoryDigest EMPTY = new HistoryDigest(0, "00".repeat(LENGTH));

  /** The history after one more log, computed as the contract does. */
  HistoryDigest after(byte[] topicsAndData) {
    var hash = new KeccakDigest(256);
    hash.update(HexFormat.of().parseHex(digest), 0, LENGTH);
    hash.update(topicsAndData, 0, topicsAndData.length);
    byte[] next = new byte[hash.getDigestSize()];
    hash.doFinal(next, 0);
    return new HistoryDigest(sequence + 1, HexFormat.of().formatHex(next, 0, LENGTH));
  }
}
