/**
 * What is said about content off the chain: the labels that its owner gives it, and the media type
 * that its first bytes show.
 */
@NullMarked
package dev.holdfast.proof.ownership;

import org.jspecify.annotations.NullMarked;
