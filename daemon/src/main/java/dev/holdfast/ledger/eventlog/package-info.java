/**
 * The events that webhooks and {@code /v1/events} announce, each written in the transaction that
 * makes it happen.
 */
@NullMarked
package dev.holdfast.ledger.eventlog;

import org.jspecify.annotations.NullMarked;
