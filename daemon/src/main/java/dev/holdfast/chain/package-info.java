/**
 * The networks, and the sources that are followed on them. It writes to {@code ledger}, and calls
 * nothing else but {@code platform}.
 */
package dev.holdfast.chain;
