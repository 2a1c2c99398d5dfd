/**
 * The {@code holdfast} command: the daemon, the payer's commands, which need only its API, and the
 * operator's.
 */
@NullMarked
package dev.holdfast.app.cli;

import org.jspecify.annotations.NullMarked;
