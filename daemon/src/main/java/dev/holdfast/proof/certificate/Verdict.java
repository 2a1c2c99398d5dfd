package dev.holdfast.proof.certificate;

import dev.holdfast.platform.cid.Cid;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer about a hash, in one shape for all chains.
 *
 * @param status {@code valid}, {@code revoked}, {@code mismatch}, {@code expired}, {@code
 *     untrusted}, {@code unconfirmed} or {@code unknown}
 * @param issuer the address that signed the anchor
 */
public record Verdict(
    boolean verified,
    String status,
    String hash,
    @Nullable String type,
    @Nullable Instant timestamp,
    @Nullable String chain,
    @Nullable String transaction,
    @Nullable String explorerLink,
    @Nullable String issuer,
    @Nullable Cid cid,
    @Nullable Instant expiresAt,
    List<Layer> layers) {

  /** What one place said, in the order in which they were asked. */
  public record Layer(String layer, @Nullable String chain, String result, String detail) {}
}
