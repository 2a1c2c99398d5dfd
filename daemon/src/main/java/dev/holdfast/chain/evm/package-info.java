/**
 * EVM chains: follows the {@code PinRegistry} against its running digest, settles escrow through a
 * durable sender, and pays from the command line.
 */
@NullMarked
package dev.holdfast.chain.evm;

import org.jspecify.annotations.NullMarked;
