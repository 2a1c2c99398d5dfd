/**
 * Solana payments: transfers to a treasury with a memo, read once they are final, and the refunds
 * that the operator sends for those that fail.
 */
@NullMarked
package dev.holdfast.chain.solana;

import org.jspecify.annotations.NullMarked;
