/**
 * The log of what has happened, written in the transaction that makes it happen, and its stream at
 * {@code /v1/events}.
 */
@NullMarked
package dev.holdfast.events;

import org.jspecify.annotations.NullMarked;
