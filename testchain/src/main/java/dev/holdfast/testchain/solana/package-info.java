/**
 * The stack's Solana chain, and wallets that pay on it with real signed transactions. Everything
 * but {@link dev.holdfast.testchain.solana.SolanaNode} works against any validator.
 */
@NullMarked
package dev.holdfast.testchain.solana;

import org.jspecify.annotations.NullMarked;
