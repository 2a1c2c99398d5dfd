package dev.holdfast.ledger.journal;

import java.time.Instant;

/**
 * How far a chain has been read.
 *
 * @param head the newest block or slot that the provider reported
 * @param cursor the block or slot up to which events are stored
 * @param confirmedPosition events up to here count towards paid periods
 * @param finalPosition events up to here can no longer change
 * @param readThrough every event up to this chain time is stored, checked and final; nothing is
 *     deleted until this has passed its grace period on every chain
 */
public record Progress(
    long head,
    long cursor,
    long finalized,
    long confirmedPosition,
    long finalPosition,
    Instant readThrough) {}
