package dev.holdfast.upload;

import dev.holdfast.cid.Cid;
import dev.holdfast.content.State;
import dev.holdfast.quote.Quote;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The answer to an upload.
 *
 * @param stagedUntil null once the content has been pinned
 * @param quote null while no chain's prices can be read
 */
record Upload(
    Cid cid, State state, long size, @Nullable Instant stagedUntil, @Nullable Quote quote) {}
