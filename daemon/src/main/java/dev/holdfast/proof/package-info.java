/**
 * What a stranger can check: receipts, {@code verify}, certificates and ownership. It calls every
 * area but {@code ops} and {@code app}.
 */
package dev.holdfast.proof;
