/**
 * The operator's signed EIP-712 statement of what it has observed of one CID. Its types are fixed
 * by the contracts' PinReceipt library.
 */
@NullMarked
package dev.holdfast.proof.receipt;

import org.jspecify.annotations.NullMarked;
