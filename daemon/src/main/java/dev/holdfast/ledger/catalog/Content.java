package dev.holdfast.ledger.catalog;

import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.journal.Payment;
import dev.holdfast.platform.cid.Cid;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Content as the API shows it.
 *
 * @param members the roots that its JSON refers to, if a payment asked for parse
 * @param upToDate false for the moment between a change in its payments and its new period
 * @param mediaType detected from its first bytes, soon after it is pinned
 * @param payments the newest payments that cover it, oldest first
 */
public record Content(
    Cid cid,
    State state,
    @Nullable String reasonCode,
    @Nullable String reason,
    @Nullable Long size,
    @Nullable Long billableSize,
    @Nullable Instant paidUntil,
    int replicas,
    boolean archived,
    Instant createdAt,
    boolean upToDate,
    @Nullable String mediaType,
    @Nullable Ownership ownership,
    List<Cid> members,
    long paymentCount,
    List<Payment> payments) {}
