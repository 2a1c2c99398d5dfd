/**
 * The {@code holdfast dev} command: the local stack in the foreground, with its state in a
 * directory and its addresses written down for people and for other programs.
 */
@NullMarked
package dev.holdfast.testchain.dev;

import org.jspecify.annotations.NullMarked;
