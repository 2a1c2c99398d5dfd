/**
 * What {@code holdfast init} writes: a first configuration, and keys that only their owner can
 * read.
 */
@NullMarked
package dev.holdfast.ops.setup;

import org.jspecify.annotations.NullMarked;
