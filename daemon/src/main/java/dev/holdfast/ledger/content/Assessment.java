package dev.holdfast.ledger.content;

import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.policy.Reason;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * What follows for one root from its payments and from what is held of it.
 *
 * @param protectedNow no grace period runs: it is paid for, or a payment for it is undecided
 * @param graceless it is an upload that was never pinned, so it goes as soon as it is not protected
 * @param demand the newest payment that waits for this root to be fetched, or 0
 * @param acceptedSeconds what each accepted payment bought for it, by payment row
 * @param decisions verdicts that can now be made, by payment row
 */
public record Assessment(
    State state,
    @Nullable Reason reason,
    @Nullable Instant paidUntil,
    boolean protectedNow,
    boolean graceless,
    boolean wanted,
    boolean wantsMembers,
    long budget,
    long demand,
    NavigableMap<Long, Long> acceptedSeconds,
    Map<Long, Decision> decisions) {}
