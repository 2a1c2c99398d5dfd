package dev.holdfast.proof.verify;

import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.platform.cid.Cid;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What the person who verifies knows and asks. Only this is trusted.
 *
 * @param gateway empty for the one that the service names
 * @param evmNodes at least one. The receipt is signed for the chain of the first.
 * @param registries the contracts that the service must use; empty to take its word
 * @param patience how long the service may take to catch up with the chains
 */
public record Inquiry(
    Cid cid,
    String api,
    Optional<String> gateway,
    List<RpcUrl> evmNodes,
    Optional<RpcUrl> solanaNode,
    List<String> registries,
    boolean full,
    Duration patience) {}
