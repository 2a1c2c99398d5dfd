/**
 * How much room is left for new content, on the disks and within the configured capacity, so that
 * payers hear of a shortage before they pay.
 */
@NullMarked
package dev.holdfast.storage.capacity;

import org.jspecify.annotations.NullMarked;
