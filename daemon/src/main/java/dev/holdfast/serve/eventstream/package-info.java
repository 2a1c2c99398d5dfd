/** The event log as a stream, at {@code /v1/events}. */
@NullMarked
package dev.holdfast.serve.eventstream;

import org.jspecify.annotations.NullMarked;
