/** Prepaid balances, the pin requests that they pay for, and the draws from one to the other. */
@NullMarked
package dev.holdfast.ledger.balance;

import org.jspecify.annotations.NullMarked;
