/**
 * Copies the database to a text file and back, through the driver alone: the embedded server comes
 * without {@code pg_dump}, and a distribution's may be too old for it.
 */
@NullMarked
package dev.holdfast.ops.backup;

import org.jspecify.annotations.NullMarked;
