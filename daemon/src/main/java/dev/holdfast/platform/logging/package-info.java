/** Chooses how the log is written: as lines for people, or as JSON for a collector. */
@NullMarked
package dev.holdfast.platform.logging;

import org.jspecify.annotations.NullMarked;
