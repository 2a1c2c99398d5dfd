/** The IPFS Pinning Service API 1.0: its wire format, and the peers that a pin names. */
@NullMarked
package dev.holdfast.serve.pinning;

import org.jspecify.annotations.NullMarked;
