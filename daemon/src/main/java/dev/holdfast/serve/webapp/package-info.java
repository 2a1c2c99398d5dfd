/** Serves the web app from the jar, and the figures that its charts draw. */
@NullMarked
package dev.holdfast.serve.webapp;

import org.jspecify.annotations.NullMarked;
