/**
 * The arithmetic of paid periods: payments and sizes in, grants and {@code paidUntil} out. No I/O
 * and no clock.
 */
@NullMarked
package dev.holdfast.ledger.fold;

import org.jspecify.annotations.NullMarked;
