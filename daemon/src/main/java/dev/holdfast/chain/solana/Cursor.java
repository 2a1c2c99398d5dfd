package dev.holdfast.chain.solana;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How far one address has been listed.
 *
 * @param signature the newest that was listed, which is in {@code slot}
 * @param throughSlot every signature up to here was listed; its time is {@code throughTime}
 * @param sweptSlot every signature up to here was listed again later
 */
record Cursor(
    String address,
    @Nullable String signature,
    long slot,
    long throughSlot,
    Instant throughTime,
    long sweptSlot) {
  static Cursor start(String address, long startSlot) {
    return new Cursor(address, null, 0, startSlot, Instant.EPOCH, startSlot);
  }

  /** A final slot, with its time if the node has one. */
  record Head(long slot, Optional<Instant> time) {}

  Cursor through(Head head) {
    return head.slot() < throughSlot
        ? this
        : new Cursor(
            address, signature, slot, head.slot(), head.time().orElse(throughTime), sweptSlot);
  }

  Cursor at(SolanaRpc.Listed newest) {
    return new Cursor(
        address, newest.signature(), newest.slot(), throughSlot, throughTime, sweptSlot);
  }

  Cursor swept() {
    return new Cursor(address, signature, slot, throughSlot, throughTime, throughSlot);
  }
}
