package dev.holdfast.ledger.journal;

import java.time.Instant;
import org.jdbi.v3.core.mapper.Nested;
import org.jspecify.annotations.Nullable;

/**
 * A source's row in the journal.
 *
 * @param version changes with every write; a write that names an older one is refused
 * @param error why the last poll failed, or what holds the chain back
 * @param halted why the chain needs an operator
 * @param retiredBlock the final block at which it was found closed, if it is retired
 */
public record SourceState(
    String name,
    long version,
    @Nested Progress progress,
    long payments,
    @Nullable Instant polledAt,
    @Nullable String error,
    @Nullable String halted,
    @Nullable Long retiredBlock) {

  public boolean isRetired() {
    return retiredBlock != null;
  }
}
