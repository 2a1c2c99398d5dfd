/** Serves the web app from the jar, and the figures that its charts draw. */
@NullMarked
package dev.holdfast.webapp;

import org.jspecify.annotations.NullMarked;
