/**
 * Keeps what the ledger wants kept: the keeper, IPFS nodes, archives, audits and capacity. It calls
 * {@code ledger} and {@code platform}.
 */
package dev.holdfast.storage;
