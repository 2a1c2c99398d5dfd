/**
 * What every chain has in common: one event type, its store, and the decisions that wait to be
 * settled. Knows nothing of IPFS nodes.
 */
@NullMarked
package dev.holdfast.chain;

import org.jspecify.annotations.NullMarked;
