package dev.holdfast.serve.upload;

import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.quote.Quote;
import dev.holdfast.platform.cid.Cid;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The answer to an upload.
 *
 * @param stagedUntil null once the content has been pinned
 * @param quote null while no chain's prices can be read
 */
public record Upload(
    Cid cid, State state, long size, @Nullable Instant stagedUntil, @Nullable Quote quote) {}
