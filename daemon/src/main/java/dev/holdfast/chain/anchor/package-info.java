/**
 * What certificates and ownership look like on every chain: one event type, its store, and the
 * follower that fills it. Knows nothing of PDFs or IPFS.
 */
@NullMarked
package dev.holdfast.chain.anchor;

import org.jspecify.annotations.NullMarked;
