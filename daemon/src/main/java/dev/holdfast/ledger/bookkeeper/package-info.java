/**
 * Applies the fold to the journal: each root's state and period, what the keeper should hold, and
 * which payments to accept or reject.
 */
@NullMarked
package dev.holdfast.ledger.bookkeeper;

import org.jspecify.annotations.NullMarked;
