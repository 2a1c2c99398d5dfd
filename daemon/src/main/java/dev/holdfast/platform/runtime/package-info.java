/**
 * What keeps the daemon's parts running: loops, start and stop order, and the failure that is worth
 * a retry.
 */
@NullMarked
package dev.holdfast.platform.runtime;

import org.jspecify.annotations.NullMarked;
