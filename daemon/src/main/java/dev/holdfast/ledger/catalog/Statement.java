package dev.holdfast.ledger.catalog;

import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.fold.Grant;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was known of one root at one moment.
 *
 * @param grants in the order of the fold, which ends at {@code paidUntil}
 * @param carSha256 in hex; null unless an archive holds a copy
 * @param archiveCheckedAt the latest check of any copy
 */
public record Statement(
    State state,
    @Nullable Long size,
    @Nullable Instant paidUntil,
    List<Earned> grants,
    int replicas,
    @Nullable Instant replicasCheckedAt,
    @Nullable String carSha256,
    @Nullable Instant archiveCheckedAt) {
  /** A grant, and the id on its chain of the payment that earned it. */
  public record Earned(String paymentId, Grant grant) {}
}
