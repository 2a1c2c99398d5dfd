package dev.holdfast.proof.certificate;

import dev.holdfast.platform.cid.Cid;
import org.jspecify.annotations.Nullable;

/**
 * How far issuing has come.
 *
 * @param state {@code pinning}, {@code anchoring} or {@code anchored}
 * @param reason what holds it up
 */
public record Issuance(
    String hash,
    String type,
    String chain,
    String state,
    @Nullable String reason,
    String statusUrl,
    @Nullable Cid cid,
    @Nullable String transaction,
    @Nullable String explorerLink) {}
