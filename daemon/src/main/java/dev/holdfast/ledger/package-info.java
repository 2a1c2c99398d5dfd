/**
 * What payments buy: the journal that every source writes to, the pure fold, verdicts, balances,
 * quotes and the books. It calls only {@code platform}.
 */
package dev.holdfast.ledger;
