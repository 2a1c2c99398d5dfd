/**
 * EVM networks and the contracts on them: follows each {@code PinRegistry} against its running
 * digest, settles escrow through one durable sender for each key, and pays from the command line.
 */
@NullMarked
package dev.holdfast.chain.evm;

import org.jspecify.annotations.NullMarked;
