package dev.holdfast.chain.solana;

import java.math.BigInteger;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

/**
 * What a final transaction did, whatever its version and whichever programs did it.
 *
 * @param signers the fee payer first
 * @param memos those of inner instructions too
 * @param changes by asset and then by wallet, each non-zero change of balance, fee included
 */
record LandedTransaction(
    String signature,
    long slot,
    Optional<Instant> time,
    boolean failed,
    long fee,
    List<String> signers,
    List<String> memos,
    SortedMap<String, SortedMap<String, BigInteger>> changes) {

  BigInteger change(String asset, String wallet) {
    return changesOf(asset).getOrDefault(wallet, BigInteger.ZERO);
  }

  SortedMap<String, BigInteger> changesOf(String asset) {
    return changes.getOrDefault(asset, Collections.emptySortedMap());
  }
}
