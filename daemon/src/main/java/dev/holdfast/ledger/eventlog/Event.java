package dev.holdfast.ledger.eventlog;

import org.jspecify.annotations.Nullable;

/**
 * Something to announce.
 *
 * @param data becomes JSON as the API writes it. It is public.
 */
public record Event(EventType type, @Nullable String cid, Record data) {}
