/**
 * Content as blocks: CAR streams, the links inside a block, and the JSON descriptors that {@code
 * parse} follows. No network and no database.
 */
@NullMarked
package dev.holdfast.platform.dag;

import org.jspecify.annotations.NullMarked;
