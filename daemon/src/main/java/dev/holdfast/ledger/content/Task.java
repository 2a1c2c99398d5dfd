package dev.holdfast.ledger.content;

import java.util.UUID;

/**
 * One worker's exclusive turn with one root. It ends if the lease is not renewed.
 *
 * @param revision the ledger's request that the worker was given
 */
public record Task(long contentId, UUID lease, long revision, int attempts, Stall stall) {}
