/** Wallets as customers: sign-in and tokens, prepaid balances, and what they draw from them. */
@NullMarked
package dev.holdfast.account;

import org.jspecify.annotations.NullMarked;
