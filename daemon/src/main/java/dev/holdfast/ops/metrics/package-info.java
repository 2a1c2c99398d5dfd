/**
 * The series at {@code /metrics} that no other capability counts itself. Loops read them ahead, so
 * a scrape waits for nothing.
 */
@NullMarked
package dev.holdfast.ops.metrics;

import org.jspecify.annotations.NullMarked;
