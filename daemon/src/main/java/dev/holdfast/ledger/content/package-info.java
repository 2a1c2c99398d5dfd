/**
 * Applies the ledger to stored payments: each CID's state and period, what the keeper should hold,
 * and which payments to accept or reject.
 */
@NullMarked
package dev.holdfast.ledger.content;

import org.jspecify.annotations.NullMarked;
