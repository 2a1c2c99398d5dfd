/** The whole configuration, and the wiring by hand of every capability into one running daemon. */
@NullMarked
package dev.holdfast.app.daemon;

import org.jspecify.annotations.NullMarked;
