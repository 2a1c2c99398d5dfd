/**
 * What {@code holdfast doctor} finds. Each capability checks its own dependencies, and reports here
 * with the fix.
 */
@NullMarked
package dev.holdfast.platform.checkup;

import org.jspecify.annotations.NullMarked;
